using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;

namespace EcgPacs.Server.Tests;

/// <summary>An archive that drops what a rejection note names, and checks each predecessor.</summary>
internal sealed class StrictArchive(string name) : StrictPeer(name)
{
    private readonly Dictionary<string, string> survivors = [];

    public Dictionary<string, DicomDataset> Reports { get; } = [];

    public List<DicomDataset> RejectionNotes { get; } = [];

    public override void Merge(string retired, string surviving) => survivors[retired] = surviving;

    public string PatientOf(DicomDataset report)
    {
        var id = report.GetString(Tags.PatientID)!;
        while (survivors.TryGetValue(id, out var surviving))
        {
            id = surviving;
        }

        return id;
    }

    protected override void File(Delivery delivery, string path)
    {
        var sent = DicomFile.Parse(Outgoing.DicomObject(delivery, path)).Dataset;
        Assert.Equal(delivery.Identifier, sent.GetString(Tags.SOPInstanceUID));
        if (sent.GetString(Tags.Modality) == "KO")
        {
            RejectionNotes.Add(sent);
            Assert.All(
                Named(sent, Tags.CurrentRequestedProcedureEvidenceSequence),
                uid => Assert.True(Reports.Remove(uid) || HasLostAMessage, "An unknown object was rejected."));
            return;
        }

        Assert.All(
            Named(sent, Tags.PredecessorDocumentsSequence),
            uid => Assert.Equal(PatientOf(sent), PatientOf(Assert.Contains(uid, Reports))));
        Reports.Add(delivery.Identifier, sent);
    }

    private static IEnumerable<string> Named(DicomDataset sent, DicomTag sequence) => sent.GetItems(sequence)
        .SelectMany(study => study.GetItems(Tags.ReferencedSeriesSequence))
        .SelectMany(series => series.GetItems(Tags.ReferencedSOPSequence))
        .Select(instance => instance.GetString(Tags.ReferencedSOPInstanceUID)!);
}
