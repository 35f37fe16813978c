using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Matching;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Studies;

/// <summary>A study with one of its versions.</summary>
/// <param name="Version">Null if it has none yet.</param>
internal sealed record OpenedStudy(StoredStudy Study, ReportVersion? Version)
{
    public ReportVersion RequiredVersion => Version ?? throw new NotFoundException("version");
}

/// <summary>Reads of one study. They all start with <see cref="OpenAsync"/>, which records who looked.</summary>
internal sealed class StudyViews(Database database, DataFolder folder, StudyCache cache)
{
    private const int MaxEarlierTests = 4;

    /// <summary>Paging through a study for this long is one line of the audit trail.</summary>
    private static readonly TimeSpan Visit = TimeSpan.FromMinutes(10);

    /// <param name="version">Its number; the latest if null.</param>
    public async Task<OpenedStudy> OpenAsync(long id, int? version, string actor)
    {
        var study = await database.ReadSnapshotAsync(records =>
                records.WholeStudies.Include(study => study.Order).SingleOrDefaultAsync(study => study.Id == id))
            ?? throw new NotFoundException("study");
        var chosen = version is null
            ? study.LatestVersion()
            : study.Versions.Find(one => one.Number == version) ?? throw new NotFoundException("version");
        var since = database.Now - Visit;
        if (!await database.ReadAsync(records => records.AuditTrail.AnyAsync(line =>
                line.StudyId == id && line.Action == AuditAction.StudyOpened && line.Actor == actor
                    && line.At > since)))
        {
            await database.AuditAsync(actor, AuditAction.StudyOpened, id);
        }

        return new(study, chosen);
    }

    public StudyResult ResultOf(OpenedStudy opened) => cache.ResultOf(opened.RequiredVersion);

    public Proposal ProposalOf(OpenedStudy opened, Draft? draft) => Proposal.Of(opened, draft, cache.ResultOf);

    /// <summary>Null unless the version came after a signed one that stands.</summary>
    public SinceSigned? SinceSignedOf(OpenedStudy opened) =>
        opened.Study.SignedVersion() is { } signed && opened.Version?.Number > signed.Number
            ? SinceSigned.Of(signed, cache.ResultOf(signed), opened.Version, ResultOf(opened))
            : null;

    public async Task<EcgWindow> EcgAsync(
        OpenedStudy opened, double fromSeconds, double seconds, string? lead, DisplayFilter filter)
    {
        var recording = await cache.RecordingOfAsync(opened.Study, opened.RequiredVersion);
        return EcgWindow.Of(recording, ResultOf(opened), fromSeconds, seconds, lead, filter);
    }

    public async Task<EcgMinute> MinuteAsync(OpenedStudy opened, int minute, string lead, DisplayFilter filter)
    {
        var recording = await cache.RecordingOfAsync(opened.Study, opened.RequiredVersion);
        return EcgMinute.Of(recording, ResultOf(opened), minute, lead, filter);
    }

    public Task<ComplexReader> ComplexesAsync(OpenedStudy opened) =>
        cache.ComplexesOfAsync(opened.Study, opened.RequiredVersion);

    public List<StudyEvent> EventsOf(OpenedStudy opened) =>
        StudyEvent.AllOf(ResultOf(opened), opened.RequiredVersion.Signature);

    public async Task<IResult> DownloadAsync(OpenedStudy opened, string name, string actor)
    {
        var id = opened.Study.Id;
        var version = opened.RequiredVersion;
        var type = Path.GetExtension(name) switch
        {
            _ when !ReportFiles.ForReaders.Contains(name) => throw new NotFoundException("file"),
            ".pdf" => "application/pdf",
            ".dcm" => "application/dicom",
            ".json" => "application/json",
            _ => "application/octet-stream",
        };
        await database.AuditAsync(
            actor, AuditAction.FileDownloaded, id, Invariant($"{name} of version {version.Number}"));
        return Results.File(
            VersionFile.Read(folder[version.Folder, name]),
            type,
            Invariant($"study-{id}-version-{version.Number}-{name}"));
    }

    /// <summary>The patient's last tests before this one, newest first. None while the patient is in doubt.</summary>
    public async Task<List<EarlierTest>> EarlierTestsAsync(OpenedStudy opened)
    {
        var study = opened.Study;
        if (study is not { State: not StudyState.Held, PatientId: { } patientId })
        {
            return [];
        }

        var others = await database.ReadSnapshotAsync(records => records.WholeStudies
            .Where(other => other.PatientId == patientId && other.Id != study.Id).ToListAsync());
        return
        [
            .. others.Where(other => other.State is StudyState.Reported or StudyState.Signed
                    or StudyState.ChangedSinceSigned or StudyState.WaitingForOrder)
                .Where(other => !Identification.Differ(other.Addressee.Patient, study.Addressee.Patient))
                .Where(other => TimeOf(other) < TimeOf(study))
                .OrderByDescending(TimeOf).Take(MaxEarlierTests).Select(TestOf),
        ];

        EarlierTest TestOf(StoredStudy test)
        {
            var version = test.LatestVersion()!;
            var result = cache.ResultOf(version);
            return new(StudySearch.RowOf(test), result.Clinical.Protocol, KeyValue.Of(result, version.Signature));
        }

        static DateTime TimeOf(StoredStudy test) => test.StartedAt ?? test.ReceivedAt;
    }
}
