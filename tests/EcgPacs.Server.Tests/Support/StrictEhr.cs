using EcgPacs.Hl7;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;

namespace EcgPacs.Server.Tests;

/// <summary>A result or a document in a patient's chart.</summary>
/// <param name="Status">OBR-25 of a result, or TXA-17 of a document.</param>
internal sealed record Charted(string Number, string Patient, string Status, Hl7Message Message)
{
    public bool IsFinal => Status is "F" or "C" or "LA";

    public string? StudyUid => Message.All("OBX").SingleOrDefault(one => one[3].Value == "113014")?[5].Value;
}

/// <summary>Files results by filler number and documents by TXA-12, by the rules of HL7 chapters 7 and 9.</summary>
internal sealed class StrictEhr(string name) : StrictPeer(name)
{
    private readonly HashSet<string> retracted = [];
    private readonly HashSet<string> retiredIds = [];

    public Dictionary<string, Charted> Results { get; } = [];

    /// <summary>Those that are neither replaced nor cancelled.</summary>
    public Dictionary<string, Charted> Documents { get; } = [];

    public List<Hl7Message> Filed { get; } = [];

    /// <summary>Each ORU as its patient, placer number and OBX-11, such as "P1 O1 F".</summary>
    public IEnumerable<string> Story => Filed.Where(message => message.Type == "ORU").Select(message =>
        Reports.Wording.Join(
            " ", message.Find("PID")![3].Value, message.Find("OBR")![2].Value, message.Find("OBX")![11].Value));

    public IEnumerable<string?> DocumentEvents => Filed.Where(one => one.Type == "MDM").Select(one => one.Event);

    public override void Merge(string retired, string surviving)
    {
        retiredIds.Add(retired);
        foreach (var chart in new[] { Results, Documents })
        {
            chart.Where(one => one.Value.Patient == retired).ToList()
                .ForEach(one => chart[one.Key] = one.Value with { Patient = surviving });
        }
    }

    protected override void File(Delivery delivery, string path)
    {
        var message = Hl7Message.Parse(Outgoing.Message(delivery, path));
        var patient = message.Find("PID")![3].Value!;
        Assert.DoesNotContain(patient, retiredIds);
        Assert.Equal(delivery.Identifier, message.ControlId);
        Filed.Add(message);
        if (message.Find("TXA") is { } document)
        {
            FileDocument(new(document[15].Value!, patient, document[17].Value!, message), document);
        }
        else
        {
            var request = message.Find("OBR")!;
            FileResult(new(request[3].Value!, patient, request[25].Value!, message));
        }
    }

    private void FileResult(Charted result)
    {
        var held = Results.GetValueOrDefault(result.Number);
        var status = Assert.Single(result.Message.All("OBX").Select(one => one[11].Value).Distinct());
        Assert.DoesNotContain(result.Number, retracted);
        if (held is not null)
        {
            Assert.Equal((held.Patient, held.StudyUid), (result.Patient, result.StudyUid));
            Assert.True(!held.IsFinal || result.Status == "C", $"{result.Status} came on a final result.");
        }

        var isForgiven = status == "W" && HasLostAMessage;
        Assert.True(result.Status != "C" || held?.IsFinal == true || isForgiven, "A correction came with no final.");
        if (status == "W")
        {
            Assert.True(Results.Remove(result.Number) || isForgiven, "An unknown result was marked as wrong.");
            retracted.Add(result.Number);
        }
        else
        {
            Assert.Equal(result.Status, status);
            Results[result.Number] = result;
        }
    }

    private void FileDocument(Charted document, Hl7Segment header)
    {
        if (document.Message.Event == "T11")
        {
            Assert.True(Documents.Remove(header[12].Value!, out var gone) || HasLostAMessage, "An unknown T11.");
            Assert.Equal(gone?.Patient ?? document.Patient, document.Patient);
            return;
        }

        if (document.Message.Event == "T10")
        {
            Assert.True(Documents.Remove(header[13].Value!, out var parent), "A T10 names an unknown parent.");
            Assert.Equal((parent.Patient, parent.Number), (document.Patient, document.Number));
            Assert.True(document.IsFinal || !parent.IsFinal, "An unsigned document replaced a signed one.");
        }

        Assert.DoesNotContain(Documents.Values, other => other.Number == document.Number);
        Documents.Add(header[12].Value!, document);
    }
}
