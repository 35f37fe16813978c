using System.Net;
using EcgPacs.Engine;
using EcgPacs.Formats;
using EcgPacs.Sdk;
using EcgPacs.Server.Hosting;
using EcgPacs.Server.Web;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Settings;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Server.Tests.Web;

[CollectionDefinition(nameof(ConsoleSite))]
public sealed class SharedConsole : ICollectionFixture<ConsoleSite>;

/// <summary>Starts the site within a test, which can be skipped if its database is not installed.</summary>
[Collection(nameof(ConsoleSite))]
public abstract class ConsoleTest(ConsoleSite site) : IAsyncLifetime
{
    internal ConsoleSite Site => site;

    public ValueTask InitializeAsync() => new(site.Started);

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return default;
    }
}

/// <summary>
/// The running service on loopback, with a user of each role. Its analysis is a stand-in whose every text is markup.
/// Tests share it, so each makes patients and users of its own.
/// </summary>
public sealed class ConsoleSite : IAsyncDisposable
{
    internal const string Markup = "<img src=x onerror=alert(1)>";
    internal const string Password = "a long sample password";
    internal const int RateHz = 100;

    private readonly TemporaryFolder folder = new();
    private Service service = null!;

    internal ServiceSettings Settings { get; } = new()
    {
        Dicom = { Listen = "127.0.0.1:0", StudyQuietSeconds = 0 },
        Hl7 = { Listen = "127.0.0.1:0" },
        Web = { Listen = "127.0.0.1:0", TrustedProxies = ["127.0.0.1", "192.0.2.0/24"] },
        Analysis = { Workers = 1 },
        Logging = { LogLevel = { ["Default"] = LogLevel.Error } },
    };

    internal Visitor Viewer { get; private set; } = null!;

    internal Visitor Technician { get; private set; } = null!;

    internal Visitor Physician { get; private set; } = null!;

    internal Visitor Administrator { get; private set; } = null!;

    internal AnalysisRequest? LastRequest { get; private set; }

    internal Task Started => field ??= StartAsync();

    public async ValueTask DisposeAsync()
    {
        await (service?.DisposeAsync() ?? default);
        folder.Dispose();
    }

    internal T Get<T>()
        where T : notnull => service.Services.GetRequiredService<T>();

    internal Visitor Anonymous() => new(service.WebAddress);

    /// <summary>A user who has set their password by a link, is signed in, and has a token of their role.</summary>
    internal async Task<Visitor> NewUserAsync(string name, Roles role)
    {
        await using var scope = service.Services.CreateAsyncScope();
        var account = await scope.ServiceProvider.GetRequiredService<Accounts>()
            .CreateAsync(name, new($"Sample^{name}", "D1") { Roles = [role] }, "test");
        var visitor = new Visitor(service.WebAddress) { AccountId = account.Id };
        var link = await Get<AccessLinks>().ForPasswordAsync(name, "test");
        Assert.Equal(
            HttpStatusCode.Found, (await visitor.SubmitAsync(link, $"password={Password}&repeated={Password}")).Status);
        visitor.Token = (await visitor.SubmitAsync("/account?handler=token", $"name=script&role={role}")).Secret;
        return visitor;
    }

    /// <summary>Sends an order whose accession number is its patient's ID, and gives its id.</summary>
    internal async Task<long> OrderAsync(string patientId, string name = "Sample^Alex")
    {
        var message = Samples.Order(pid: Samples.Pid(patientId, name), placer: patientId, accession: patientId);
        await Get<MessageIntake>().TakeAsync(System.Text.Encoding.UTF8.GetBytes(message), "his");
        return await Get<Database>().ReadAsync(records =>
            records.Orders.Where(order => order.PatientId == patientId).Select(order => order.Id).SingleAsync());
    }

    /// <summary>
    /// Sends a study of two strips, 0 to 10 s and 20 to 30 s, in which each sample's microvolts are its number on
    /// the time axis. It returns once the study has come to rest.
    /// </summary>
    internal async Task<StudyRow> StudyAsync(
        string patientId, string name = "Sample^Alex", string? accession = null, int day = 1, string? issuer = null)
    {
        var header = new StudyHeader
        {
            Patient = new() { Id = patientId, Name = name, Issuer = issuer },
            AccessionNumber = accession,
            StartedAt = new DateTime(2026, 3, day, 9, 30, 0),
        };
        var recording = new Recording(RateHz, [new("V5"), new("V6")], [Strip(0), Strip(20)]);
        var id = 0L;
        foreach (var file in DicomEcgWriter.ToFiles(new(header, recording, new())))
        {
            id = (await Get<ObjectIntake>()
                .TakeAsync(stream => stream.WriteAsync(file.ToBytes()).AsTask(), "device"))!.Value;
        }

        return await SettledAsync(id);

        static Segment Strip(int startSeconds)
        {
            var samples =
                Enumerable.Range(startSeconds * RateHz, 10 * RateHz).Select(number => (float)number).ToArray();
            return new(startSeconds, [samples, samples]);
        }
    }

    internal async Task<StudyRow> SettledAsync(long id)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (true)
        {
            var row = await Get<StudySearch>().RowAsync(id);
            if (row is { State: not StudyState.Queued, Delivery: not DeliverySummary.Pending })
            {
                return row;
            }

            await Task.Delay(20, patience.Token);
        }
    }

    private async Task StartAsync()
    {
        Settings.DataDirectory = folder.Path;
        await TestDatabase.CreateAsync(Settings);
        service = await Service.StartAsync(
            Settings,
            services => services.AddSingleton<Analyse>((request, _) => Task.FromResult(Analyse(request)))
                .Configure<PasswordHasherOptions>(hashing => hashing.IterationCount = 1),
            CancellationToken.None);
        Viewer = await NewUserAsync("viewer", Roles.Viewer);
        Technician = await NewUserAsync("technician", Roles.Technician);
        Physician = await NewUserAsync("physician", Roles.Physician);
        Administrator = await NewUserAsync("administrator", Roles.Administrator);
    }

    private StudyResult Analyse(AnalysisRequest request)
    {
        LastRequest = request;
        var header = StudyReader.Read(request.Files, request.ReadOptions).Header;
        if (header.Patient.Id == "UNREADABLE")
        {
            throw new UnreadableStudyException("file", "The samples are cut short.");
        }

        var plugin = new PluginDescription("sample", Markup, "1.0.0", Markup) { IsInvestigational = false };
        var isCritical = header.Patient.Id?.StartsWith("CRITICAL", StringComparison.Ordinal) == true;
        var panel = new Panel(Markup, [new(Markup, [0, 30], [0, 1])]);
        var found = new AnalysisResult
        {
            Summary = Markup,
            Measurements = [new("day", Markup, header.StartedAt!.Value.Day, "1") { Prominence = Prominence.Key }],
            Findings =
            [
                new("ischemia", Markup, Verdicts.Positive, Markup) { Code = Codes.EcgFinding },
                new("danger", Markup, "present", Markup) { Severity = isCritical ? Severity.Critical : Severity.None },
            ],
            Tables = [new(Markup, [Markup], [[Markup]]) { Note = Markup }],
            Charts = [new(Markup, Axis.Time, new(Markup, "1"), [panel]) { IsForFirstPage = true }],
            Notes = [Markup],
        };
        var leads =
            new[] { "V5", "V6" }.Except(request.ExcludedLeads).Select(name => new LeadSummary(new(name), 0, 3000));
        return new()
        {
            Header = header,
            Recording = new(RateHz, 30, [.. leads], [new(0, 10), new(20, 30)]),
            Clinical = request.ClinicalOverrides.FilledFrom(new() { Stages = [new(1.4, StageKind.Exercise)] }),
            Rhythm = Samples.Exercise.Rhythm with
            {
                Beats = [new(5, BeatLabel.Normal), new(21, BeatLabel.Ventricular)],
            },
            Warnings = [Markup],
            Analyses = [new(plugin, AnalysisStatus.Completed) { Result = found }],
        };
    }
}
