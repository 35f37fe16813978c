using EcgPacs.Dicom;
using EcgPacs.Engine;
using EcgPacs.Formats;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Intake;
using Microsoft.Extensions.DependencyInjection;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

public sealed class ArrivalTests : Site
{
    [Fact]
    public async Task Keeps_an_object_byte_for_byte_under_a_name_of_its_own()
    {
        var bytes = new DicomFile(Ecg(study: "../../x")).ToBytes();

        await StoreAsync(bytes);

        var study = await StudyAsync("../../x");
        Assert.Matches(
            "^studies/2026-03/[0-9a-f]{32}/[0-9a-f]{32}.dcm$", $"{study.Folder}/{study.Objects[0].FileName}");
        Assert.Equal(bytes, File.ReadAllBytes(Get<DataFolder>()[study.Folder, study.Objects[0].FileName]));
    }

    [Fact]
    public async Task Waits_until_the_study_is_quiet_and_a_duplicate_changes_nothing()
    {
        await StoreAsync(Ecg(2));
        Clock.Advance(TimeSpan.FromSeconds(15));
        await StoreAsync(Ecg(1));
        Clock.Advance(TimeSpan.FromSeconds(15));
        Assert.False(await Get<AnalysisQueue>().AnalyseNextAsync(Cancellation));

        await StoreAsync(
            Ecg(1).With(Tags.StudyDescription, "Added by the archive"), TransferSyntaxes.ImplicitLittleEndian);
        Clock.Advance(TimeSpan.FromSeconds(5));

        Assert.True(await Get<AnalysisQueue>().AnalyseNextAsync(Cancellation));
        await StoreAsync(Ecg(2));
        await WorkAsync();
        Assert.Equal(2, Assert.Single(Requests).Files.Count);
        Assert.Single(Ehr.Accepted);
    }

    [Theory]
    [InlineData("Dobutamine stress", "Dobutamine stress")]
    [InlineData("Exercise or pharmacological stress", null)]
    public async Task An_ordered_service_that_names_a_drug_stands_in_for_the_protocol(string service, string? protocol)
    {
        await SendAsync(Order().Replace("^Stress^", $"^{service}^", StringComparison.Ordinal));
        await StoreAsync(Ecg());

        await WorkAsync();

        Assert.Equal(protocol, Assert.Single(Requests).ClinicalFallback.Protocol);
    }

    [Fact]
    public async Task A_late_object_gives_a_version_that_names_the_one_it_replaces()
    {
        await StoreAsync(Ecg(1));
        await WorkAsync();
        await StoreAsync(Ecg(2));
        await WorkAsync();

        var versions = (await StudyAsync()).Versions.OrderBy(version => version.Number).Select(ReadStructuredReport)
            .ToList();
        var replaced = versions[1].GetItem(Tags.PredecessorDocumentsSequence)!.GetItem(
            Tags.ReferencedSeriesSequence)!.GetItem(Tags.ReferencedSOPSequence)!;
        Assert.Equal(versions[0].GetString(Tags.SOPInstanceUID), replaced.GetString(Tags.ReferencedSOPInstanceUID));
        Assert.Equal(2, Ehr.Accepted.DistinctBy(result => result.ControlId).Count());
    }

    [Fact]
    public async Task An_object_that_arrives_during_the_analysis_is_in_the_one_report()
    {
        await StoreAsync(Ecg(1));
        DuringAnalysis(() => StoreAsync(Ecg(2)));

        await WorkAsync();
        await WorkAsync();

        Assert.Equal([1, 2], Requests.Select(request => request.Files.Count));
        Assert.Single(Ehr.Accepted);
    }

    [Fact]
    public async Task Our_own_reports_start_nothing()
    {
        await StoreAsync(Ecg());
        await WorkAsync();
        var version = (await StudyAsync()).Versions[0];

        Assert.Null(
            await StoreAsync(VersionFile.Read(Get<DataFolder>()[version.Folder, ReportFiles.StructuredReport])));
        Assert.Null(
            await StoreAsync(VersionFile.Read(Get<DataFolder>()[version.Folder, ReportFiles.EncapsulatedPdf])));

        Assert.Equal(
            (StudyState.Reported, 1), await StudyAsync() is var study ? (study.State, study.Objects.Count) : default);
    }

    [Fact]
    public async Task A_pdf_alone_and_a_resting_ecg_end_with_their_reason_and_no_report()
    {
        Analysis = _ => Task.FromResult(Resting);
        await StoreAsync(Ecg().With(Tags.SOPClassUID, SopClasses.EncapsulatedPdf));
        await StoreAsync(Ecg(study: "1.9"));
        await WorkAsync();

        var (pdf, resting) = (await StudyAsync(), await StudyAsync("1.9"));
        Assert.Equal((StudyState.NotApplicable, StudyState.NotApplicable), (pdf.State, resting.State));
        Assert.Contains("no waveform", pdf.Reason);
        Assert.Contains("resting", resting.Reason);
        Assert.Empty(Ehr.Offered);
    }

    [Fact]
    public async Task Refuses_bad_objects_with_the_cause_and_keeps_nothing_of_them()
    {
        await StoreAsync(Ecg());
        var empty = Ecg(2);
        empty.Remove(Tags.WaveformSequence);
        (byte[] Bytes, string Cause)[] cases =
        [
            ("Plain text"u8.ToArray(), "not a DICOM"),
            (new DicomFile(Ecg(2)).ToBytes()[..^1], "cut short"),
            (new DicomFile(empty).ToBytes(), "no waveform"),
            (new DicomFile(Ecg(2).With(Tags.StudyInstanceUID, null)).ToBytes(), "no Study Instance UID"),
            (new DicomFile(Ecg(2, patientId: new string('9', 300))).ToBytes(), "Patient ID"),
            (new DicomFile(Ecg(2).With(Tags.SOPInstanceUID, $"{StudyUid}.1.1")).ToBytes(), "other content"),
        ];

        foreach (var (bytes, cause) in cases)
        {
            Assert.Contains(cause, (await Assert.ThrowsAsync<DicomFormatException>(() => StoreAsync(bytes))).Message);
        }

        Assert.Single(await AllAsync<StoredObject>());
        Assert.Empty(Directory.GetFileSystemEntries(Get<DataFolder>()["incoming"]));
    }

    [Fact]
    public async Task Refuses_objects_while_the_disk_is_full()
    {
        Settings.Storage.MinFreeMegabytes = int.MaxValue;

        await Assert.ThrowsAsync<IOException>(() => StoreAsync(Ecg()));

        Assert.Empty(await AllAsync<StoredStudy>());
    }

    [Fact]
    public async Task Records_nothing_of_an_object_that_could_not_be_put_in_its_place()
    {
        File.WriteAllText(Get<DataFolder>()["studies"], "A file where the folder should be");

        await Assert.ThrowsAnyAsync<IOException>(() => StoreAsync(Ecg()));

        Assert.Empty(await AllAsync<StoredStudy>());
    }

    [Fact]
    public async Task Parks_a_study_that_keeps_killing_the_analysis_until_a_person_asks_again()
    {
        Analysis = _ => throw new AnalysisCrashedException("The worker died.");
        await StoreAsync(Ecg());
        for (var minute = 0; minute < 5; minute++)
        {
            await WorkAsync();
        }

        Assert.Equal(
            (StudyState.Failed, "The worker died.", 3),
            await StudyAsync() is var study ? (study.State, study.Reason, Requests.Count) : default);

        Analysis = _ => Task.FromResult(Exercise);
        await Get<AnalysisActions>()
            .AnalyseAgainAsync(await SeenAsync(), new() { PeakSeconds = 300, ExcludedLeads = ["V2"] });
        await WorkAsync();
        Assert.Equal((300, "V2"), (Requests[^1].PeakSeconds, Requests[^1].ExcludedLeads.Single()));
        Assert.Single(Ehr.Accepted);
        await AssertAuditedAsync(AuditAction.AnalysisRequested);
    }

    [Fact]
    public async Task An_unreadable_study_fails_at_once_with_its_cause()
    {
        Analysis = _ => throw new UnreadableStudyException("file", "The channel count is wrong.");
        await StoreAsync(Ecg());

        await WorkAsync();

        Assert.Equal(
            (StudyState.Failed, "The channel count is wrong."),
            await StudyAsync() is var study ? (study.State, study.Reason) : default);
    }

    [Fact]
    public async Task Another_node_takes_over_only_after_the_lease_and_one_result_counts()
    {
        await using var other = NewNode();
        await StoreAsync(Ecg());
        DuringAnalysis(async () =>
        {
            Assert.False(await other.GetRequiredService<AnalysisQueue>().AnalyseNextAsync(Cancellation));
            Clock.Advance(TimeSpan.FromSeconds(31));
            Assert.True(await other.GetRequiredService<AnalysisQueue>().AnalyseNextAsync(Cancellation));
        });

        await WorkAsync();

        Assert.Equal((2, 1, 1), (Requests.Count, (await StudyAsync()).Versions.Count, Ehr.Accepted.Count));
        Assert.DoesNotContain(await AllAsync<AuditEvent>(), line => line.Action == AuditAction.AnalysisFailed);
    }

    [Fact]
    public async Task Two_nodes_that_get_the_same_objects_and_the_order_at_once_make_one_study()
    {
        await using var other = NewNode();
        var objects = Enumerable.Range(1, 3).Select(number => new DicomFile(Ecg(number)).ToBytes()).ToList();

        await Task.WhenAll(
        [
            .. objects.Select(bytes => Task.Run(() => StoreAsync(bytes))),
            Task.Run(() => SendAsync(Order()), Cancellation),
            .. objects.Select(bytes => Task.Run(
                () => other.GetRequiredService<ObjectIntake>()
                    .TakeAsync(file => file.WriteAsync(bytes).AsTask(), "archive"))),
        ]);

        var study = await StudyAsync();
        Assert.Equal((3, "O1"), (study.Objects.Count, study.Addressee.Order?.PlacerNumber?.Value));
    }

    private DicomDataset ReadStructuredReport(ReportVersion version) =>
        DicomFile.Parse(VersionFile.Read(Get<DataFolder>()[version.Folder, ReportFiles.StructuredReport])).Dataset;
}
