using System.Text.Json.Nodes;
using EcgPacs.Sdk;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Settings;
using static EcgPacs.Server.Tests.Samples;
using static EcgPacs.Server.Tests.WebServer;

namespace EcgPacs.Server.Tests;

/// <summary>What a server holds that carries out each conditional update, read without the FHIR library.</summary>
public sealed class FhirTests : Hospital
{
    private const string Done = """{ "resourceType": "Bundle", "type": "transaction-response" }""";

    private readonly FhirServerSettings fhir = new() { Name = "fhir" };
    private readonly Dictionary<string, JsonNode> held = [];
    private readonly List<string> story = [];
    private readonly Queue<Reply?> mishaps = [];
    private WebServer? server;

    private IEnumerable<JsonNode> Current => held.Values.Where(one => $"{one["status"]}" != "entered-in-error");

    public override async ValueTask DisposeAsync()
    {
        await server!.DisposeAsync();
        await base.DisposeAsync();
    }

    [Fact]
    public async Task The_status_follows_the_report_and_no_value_outlives_its_version()
    {
        await BeginAsync();
        await OrderAsync(1, "P1");
        Measures("first", "both");
        await SendAllAsync();
        Measures("both", "second");
        await CorrectAsync(300);
        await AnalyseAsync();
        await SignAsync();
        await SendAllAsync();

        Assert.Equal(["both", "second"], Current.Where(one => one["valueQuantity"] is not null).Select(CodeOf));
        var report = Assert.Single(Current, one => one["result"] is not null);
        Assert.Equal("O1", $"{report["basedOn"]![0]!["identifier"]!["value"]}");
        Assert.Equal("%PDF"u8, Convert.FromBase64String($"{report["presentedForm"]![0]!["data"]}").AsSpan(0, 4));
        Assert.All(Current, one => Assert.Equal("final", $"{one["status"]}"));

        await SignAsync();
        await SendAllAsync();
        await WithdrawAsync();
        await SendAllAsync();

        Assert.Equal(["P1 preliminary", "P1 final", "P1 amended", "P1 entered-in-error"], story);
        Assert.Empty(Current);
        Assert.DoesNotContain(held.Values, one => (one["valueQuantity"] ?? one["presentedForm"]) is not null);
    }

    [Fact]
    public async Task A_server_that_rejected_the_final_report_gets_its_amendment_as_final()
    {
        fhir.Send = SendPolicy.Signed;
        fhir.Authorization = new() { BearerToken = "sample-token" };
        await BeginAsync();
        await SendAllAsync();
        await SignAsync();
        mishaps.Enqueue(new(422, """
            { "resourceType": "OperationOutcome",
              "issue": [{ "severity": "error", "code": "invalid", "diagnostics": "Not with sample-token" }] }
            """));
        await SendAllAsync();
        Assert.Equal("HTTP 422. Not with ***", (await AllAsync<Delivery>()).Single().Remark);

        await SignAsync();
        await SendAllAsync();

        Assert.Equal(["P1 final"], story);
    }

    [Fact]
    public async Task A_retraction_reaches_the_values_of_a_version_that_was_never_replaced_there()
    {
        await BeginAsync();
        Measures("first");
        await SendAllAsync();
        Measures("second");
        await CorrectAsync(300);
        await AnalyseAsync();
        await SignAsync();
        mishaps.Enqueue(new(504));
        await SendAllAsync();

        await AssignAsync("P2");
        await SendAllAsync();

        Assert.Equal(["P1 preliminary", "P1 entered-in-error", "P2 preliminary"], story);
        Assert.All(Current, one => Assert.Equal("P2", PatientOf(one)));
        Assert.Equal(2, held.Values.Count(one => one["result"] is not null));
    }

    [Fact]
    public async Task A_bundle_whose_answer_was_lost_is_repeated_as_it_was_but_follows_a_merge()
    {
        fhir.IdentifierSystems = [new() { System = "urn:oid:1.2.9" }];
        await BeginAsync();
        mishaps.Enqueue(null);
        mishaps.Enqueue(null);
        await SendAllAsync();
        await SendAllAsync();
        Assert.Equal(server!.Requests.First().Body, server.Requests.ElementAt(1).Body);

        await MergeAsync("P1", "P2,P3");
        await SendAllAsync();

        Assert.Single(held.Values, one => one["result"] is not null);
        Assert.All(held.Values, one =>
            Assert.Equal("Patient?identifier=urn:oid:1.2.9|P2%5C%2CP3", $"{one["subject"]!["reference"]}"));
    }

    [Fact]
    public async Task An_ID_of_another_issuer_is_not_looked_up_in_the_servers_system()
    {
        fhir.IdentifierSystems = [new() { System = "urn:oid:1.2.9" }, new() { Issuer = "A", System = "urn:oid:1.2.8" }];
        await BeginAsync(issuer: "B");
        await SendAllAsync();

        var subject = held.Values.First()["subject"]!;
        Assert.Null(subject["reference"] ?? subject["identifier"]!["system"]);
        Assert.Equal("B", $"{subject["identifier"]!["assigner"]!["display"]}");
    }

    [Fact]
    public async Task Only_a_confirmation_of_every_entry_counts()
    {
        await BeginAsync();
        Reply[] doubtful =
        [
            new(200, "<html>Sign in</html>"),
            new(202),
            new(200, """{ "resourceType": "Bundle", "type": 7, "entry": "none" }"""),
            new(200, Done.Replace("}", """, "entry": [{ "response": { "status": "412" } }] }""")),
        ];
        foreach (var reply in doubtful)
        {
            mishaps.Enqueue(reply);
            await SendAllAsync();
            Assert.Equal(DeliveryState.Pending, (await AllAsync<Delivery>()).Single().State);
        }

        await SendAllAsync();
        Assert.Equal(DeliveryState.Delivered, (await AllAsync<Delivery>()).Single().State);
    }

    private static string CodeOf(JsonNode resource) => $"{resource["code"]!["text"]}";

    private static string PatientOf(JsonNode resource) => $"{resource["subject"]!["identifier"]!["value"]}";

    private async Task BeginAsync(string? issuer = null)
    {
        server = await StartAsync(Answer);
        fhir.Url = $"{server.Url}/fhir";
        Settings.Archives = [];
        Settings.Ehrs = [];
        Settings.FhirServers = [fhir];
        await StoreAsync(Ecg().With(Dicom.Tags.IssuerOfPatientID, issuer));
    }

    private Reply? Answer(Seen request)
    {
        var hasMishap = mishaps.TryDequeue(out var mishap);
        if (mishap is not null)
        {
            return mishap;
        }

        var entries = JsonNode.Parse(request.Body)!["entry"]!.AsArray();
        foreach (var entry in entries)
        {
            held[$"{entry!["request"]!["url"]}"] = entry["resource"]!;
        }

        var report = entries[0]!["resource"]!;
        story.Add($"{PatientOf(report)} {report["status"]}");
        return hasMishap ? null : new(200, Done);
    }

    private async Task SendAllAsync()
    {
        await AnalyseAsync();
        var destination = Get<Destinations>().All.Single();
        while (await Get<DeliveryQueue>().SendNextAsync(destination, Cancellation) is Outcome.Accepted)
        {
        }
    }

    private void Measures(params string[] names)
    {
        var plugin = new PluginDescription("sample", "Sample", "1.0.0", "Sample") { IsInvestigational = false };
        var found = new AnalysisResult
        {
            Summary = "Sample.",
            Measurements =
                [.. names.Select(name => new Measurement(name, name, 1, "s") { Prominence = Prominence.Key })],
        };
        Analysis = _ => Task.FromResult(
            Exercise with { Analyses = [new(plugin, AnalysisStatus.Completed) { Result = found }] });
    }
}
