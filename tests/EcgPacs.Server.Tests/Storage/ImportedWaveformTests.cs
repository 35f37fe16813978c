using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Patients;

namespace EcgPacs.Server.Tests;

public sealed class ImportedWaveformTests : ImportSite
{
    private readonly RecordingArchive archive = new();

    public ImportedWaveformTests() => Settings.Archives.Add(
        new() { Name = "pacs", AeTitle = "PACS", Host = "127.0.0.1", SendImportedWaveforms = true });

    [Fact]
    public async Task It_goes_once_when_its_patient_is_certain_and_is_rejected_only_if_that_was_wrong()
    {
        Drop("test.xml", Export(patientId: ""));
        await ImportAsync();
        Assert.Empty(await SentAsync());

        await AssignAsync("P1");
        var first = (await SentAsync())[0];
        Assert.Equal(("P1", true), (first.GetString(Tags.PatientID), first.Contains(Tags.WaveformSequence)));
        Assert.Null(await StoreAsync(first));

        await SendAsync(OrderOn("20260301"));
        var refiled = await SentAsync();
        Assert.NotEmpty(refiled);
        Assert.DoesNotContain(refiled, dataset => dataset.Contains(Tags.WaveformSequence) || Rejects(dataset, first));

        await AssignAsync("P2");
        var corrected = await SentAsync();
        var second = Assert.Single(corrected, dataset => dataset.Contains(Tags.WaveformSequence));
        Assert.True(Rejects(corrected[0], first));
        Assert.Equal("P2", second.GetString(Tags.PatientID));
        Assert.NotEqual(first.GetString(Tags.SOPInstanceUID), second.GetString(Tags.SOPInstanceUID));
    }

    [Fact]
    public async Task What_came_as_dicom_is_not_passed_on()
    {
        await StoreAsync(Samples.Ecg());

        Assert.Equal(["SR", "DOC"], (await SentAsync()).Select(dataset => dataset.GetString(Tags.Modality)));
    }

    private static bool Rejects(DicomDataset note, DicomDataset waveform) =>
        note.GetString(Tags.Modality) == "KO" && note.GetItems(Tags.ContentSequence).Any(item =>
            item.GetItem(Tags.ReferencedSOPSequence)?.GetString(Tags.ReferencedSOPInstanceUID)
            == waveform.GetString(Tags.SOPInstanceUID));

    private async Task AssignAsync(string patientId)
    {
        var study = (await AllAsync<StoredStudy>()).Single();
        await Get<PatientActions>()
            .AssignPatientAsync(new(study.Id, study.Revision, "nurse"), new() { Id = patientId }, "Asked");
    }

    private async Task<List<DicomDataset>> SentAsync()
    {
        archive.Received.Clear();
        await AnalyseAsync();
        while (await Get<DeliveryQueue>().SendNextAsync(archive, Cancellation) is not null)
        {
        }

        return archive.Received;
    }

    private sealed class RecordingArchive() : Destination("pacs")
    {
        public List<DicomDataset> Received { get; } = [];

        public override IEnumerable<(DeliveryKind, string, string)> Prepare(VersionDraft draft) => [];

        public override Task<string> CheckAsync(CancellationToken cancellation) => Task.FromResult("");

        public override Task ConnectAsync(Func<Send, Task> exchange, CancellationToken cancellation) =>
            exchange((delivery, path) =>
            {
                Received.Add(DicomFile.Parse(Outgoing.DicomObject(delivery, path)).Dataset);
                return Task.FromResult(new Receipt(Outcome.Accepted));
            });
    }
}
