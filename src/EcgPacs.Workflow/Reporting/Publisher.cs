using System.Text.Json;
using EcgPacs.Dicom;
using EcgPacs.Hl7;
using EcgPacs.Reports;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using static System.FormattableString;

namespace EcgPacs.Workflow.Reporting;

/// <summary>Makes a version in two parts: rendering, which is slow and outside any step, and a quick commit.</summary>
internal sealed class Publisher(
    ServiceSettings settings, DataFolder folder, Destinations destinations, NextStep nextStep, TimeProvider clock)
{
    /// <param name="study">From <see cref="Records.WholeStudies"/>.</param>
    /// <param name="result">With a signature, that of the latest version.</param>
    public VersionDraft Render(StoredStudy study, StudyResult result, Signature? signature = null)
    {
        var report = ReportOf(study, result, signature);
        var version = new ReportVersion
        {
            StudyId = study.Id,
            Number = report.Version,
            CreatedAt = report.CreatedAt.UtcDateTime,
            Folder = Invariant($"{study.Folder}/version-{report.Version}-{Guid.NewGuid():N}"),
            DataRevision = study.DataRevision,
            Addressee = study.Addressee,
            OrderId = study.Addressee.OrderId,
            SearchText = SearchText.Of(study.SearchText, result.Header.Patient.Id, result.Header.AccessionNumber),
            ResultNumber = study.NextResultNumber(),
            Corrections = study.Corrections,
            Ids = report.Ids,
            Conclusion = report.Conclusion.Verdict,
            Assessment = report.Assessment.Value,
            NotApplicableReason = WhyNoExerciseTest(result),
            Signature = signature,
        };
        var draft = new VersionDraft(version, report, PdfReport.Write(report), folder.NewIncoming());
        try
        {
            Directory.CreateDirectory(draft.Files.Path);
            WriteAnalysis(draft, result, study.LatestVersion());
            WriteReports(draft);
            return draft;
        }
        catch
        {
            draft.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Adds the version to a study that has not changed since it was rendered, and queues it if it may go.
    /// </summary>
    public void Commit(Records records, StoredStudy study, VersionDraft draft)
    {
        var version = draft.Version;
        DataFolder.Move(draft.Files.Path, folder[version.Folder]);
        version.IsIssued = nextStep.MayIssue(study, version);
        var patience = IsOnlyCorrected(study, version) ? settings.Delivery.CorrectionQuietSeconds : 0;
        version.Study = study;
        study.Versions.Add(version);
        study.StartedAt = draft.Report.Result.Header.StartedAt ?? study.StartedAt;
        study.Starts = 0;
        study.Crashes = 0;
        study.MarkChanged(records.Now);
        records.Audit(AuditEvent.Service, AuditAction.VersionMade, study.Id, Invariant($"Version {version.Number}"));
        if (version.IsIssued)
        {
            foreach (var old in study.Versions.FindAll(old => old.ResultNumber != version.ResultNumber))
            {
                Retractions.Retract(records, old, RetractionCause.Refiled, "It is now reported under its order.");
            }

            ImportedWaveforms.Queue(records, version, settings, folder);
            Outbox.Queue(records, study, draft, TimeSpan.FromSeconds(patience));
        }
    }

    /// <summary>
    /// Whether only a person's corrections part an unsigned version from the one that stands. One that has become
    /// critical never counts: it must not wait.
    /// </summary>
    private static bool IsOnlyCorrected(StoredStudy study, ReportVersion version) =>
        study.StandingVersion() is { } standing
        && version.Signature is null
        && (version.Assessment != AssessmentValue.Critical || standing.Assessment == AssessmentValue.Critical)
        && standing.Addressee.Filing.Equals(version.Addressee.Filing)
        && !study.ObjectsInUse().Any(item => item.IsWaveform && item.ReceivedAt >= standing.CreatedAt)
        && AsText(standing.Corrections ?? new()) != AsText(study.Corrections);

    private static string AsText(Corrections corrections) => JsonSerializer.Serialize(corrections, StudyJson.Options);

    /// <summary>
    /// A test whose signal is unusable is still a test, and its report says that it is non-diagnostic.
    /// </summary>
    private static string? WhyNoExerciseTest(StudyResult result) =>
        Wording.IsExerciseTest(result)
            ? null
            : result.Rhythm.NoBeatsReason ?? "This is a resting ECG: it has no exercise phase.";

    private Report ReportOf(StoredStudy study, StudyResult result, Signature? signature)
    {
        var addressee = study.Addressee;
        var order = addressee.Order is null ? null : addressee.Order with { StudyInstanceUid = study.StudyInstanceUid };
        var addressed = result with
        {
            Header = result.Header with
            {
                Patient = addressee.Patient,
                StudyInstanceUid = study.StudyInstanceUid,
                AccessionNumber = study.AccessionNumber,
            },
            Warnings = [.. addressee.Warnings, .. result.Warnings],
        };
        var files = study.ObjectsInUse().Select(item => folder[study.Folder, item.FileName]);
        var replaced = Outbox.LastTold(study);
        return new Report(addressed, ReportIds.New(addressed.Header, order, replaced?.Ids), clock.GetLocalNow())
        {
            Order = order,
            Source = ReportSource.Read(result.Header, files),
            Version = (study.LatestVersion()?.Number ?? 0) + 1,
            Predecessor = replaced?.Ids,
            ResultNumber = study.NextResultNumber(),
            Signature = signature,
            Options = settings.Reports,
        };
    }

    /// <summary>It is the largest file, and a signature or a new order leaves it as it was.</summary>
    private void WriteAnalysis(VersionDraft draft, StudyResult result, ReportVersion? latest)
    {
        var path = draft.PathOf(ReportFiles.Analysis);
        var earlier = latest is null ? null : folder[latest.Folder, ReportFiles.Analysis];
        if (draft.Version.Signature is not null)
        {
            VersionFile.WriteShared(path, earlier!);
            return;
        }

        var analysis = ReportFiles.Compress(result);
        if (earlier is not null && VersionFile.Exists(earlier) && analysis.SequenceEqual(VersionFile.Read(earlier)))
        {
            VersionFile.WriteShared(path, earlier);
        }
        else
        {
            DataFolder.Write(path, analysis);
        }
    }

    private void WriteReports(VersionDraft draft)
    {
        var report = draft.Report;
        var header = report.Result.Header with { Patient = draft.Version.Addressee.ArchivePatient };
        var forArchive = report with { Result = report.Result with { Header = header } };
        DataFolder.Write(draft.PathOf(ReportFiles.Pdf), draft.Pdf);
        draft.Write(ReportFiles.Json, ResultJson.Write(report));
        draft.Write(ReportFiles.StructuredReport, new DicomFile(StructuredReport.Create(forArchive)).ToBytes());
        draft.Write(
            ReportFiles.EncapsulatedPdf, new DicomFile(EncapsulatedPdf.Create(forArchive, draft.Pdf)).ToBytes());
        draft.Write(
            ReportFiles.Hl7,
            Hl7Results.Observation(report, new(), Acknowledgement.NewControlId(), draft.Pdf).ToBytes());
        var wanting = destinations.All.Where(destination => destination.Wants(draft.Version));
        draft.Deliveries.AddRange(wanting.SelectMany(destination => destination.Prepare(draft).Select(
            item => (destination.Name, item.Kind, item.Identifier, item.FileName))));
    }
}
