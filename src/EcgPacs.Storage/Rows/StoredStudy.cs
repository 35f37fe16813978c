using EcgPacs.Reports;
using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>All objects with one Study Instance UID. It is due when it is to be analysed.</summary>
[Index(nameof(StudyInstanceUid), IsUnique = true)]
[Index(nameof(AccessionNumber))]
[Index(nameof(PatientId))]
[Index(nameof(DueAt))]
[Index(nameof(State), nameof(Id))]
[Index(nameof(StartedAt))]
[Index(nameof(ChangedAt))]
[Index(nameof(Id), nameof(SearchText))]
[Index(nameof(Conclusion), nameof(Id))]
[Index(nameof(Assessment), nameof(Id))]
[Index(nameof(IsUrgent), nameof(Id))]
internal sealed class StoredStudy : Work
{
    public required string StudyInstanceUid { get; init; }

    /// <summary>Where its files are, from the data folder.</summary>
    public required string Folder { get; init; }

    public string? AccessionNumber { get; set; }

    /// <summary>When the test started, on the device's clock.</summary>
    public DateTime? StartedAt { get; set; }

    public DateTime ReceivedAt { get; init; }

    public DateTime ChangedAt { get; set; }

    /// <summary>When it counts as complete, unless another waveform arrives before.</summary>
    public DateTime QuietAt { get; set; }

    public StudyState State { get; set; }

    /// <summary>Why it is in this state, for a person. It may name patients, so it is never logged.</summary>
    public string? Reason { get; set; }

    /// <summary>Counts the changes to its objects, its identity and its corrections. A person's action names the
    /// revision that they saw, and is refused if there is a later one.</summary>
    public int Revision { get; set; }

    /// <summary>Counts the changes to what is analysed: new waveforms, and requests to analyse again.</summary>
    public int DataRevision { get; set; }

    /// <summary>Who it is about, and the order that it answers, as of its last review.</summary>
    public Addressee Addressee { get; set; } = new(new Patient());

    /// <summary>From <see cref="Addressee"/>, for searching.</summary>
    public string? PatientId { get; set; }

    /// <summary>From <see cref="Addressee"/>, for searching.</summary>
    public string? PatientName { get; set; }

    /// <summary>The patient's name and ID and the accession number, as the worklist searches them.</summary>
    public string SearchText { get; set; } = "";

    /// <summary>The order that it matches, which may be cancelled or be another patient's.</summary>
    public StoredOrder? Order { get; set; }

    public long? OrderId { get; set; }

    /// <summary>True once a person chose the order, or chose none. Matching then leaves the study alone.</summary>
    public bool IsOrderChosen { get; set; }

    /// <summary>The filler number of its next version; null if it has had no review since release 1.</summary>
    public OrderNumber? ResultNumber { get; set; }

    /// <summary>Null unless another study's report answers its order.</summary>
    public SecondTest? SecondTest { get; set; }

    public Corrections Corrections { get; set; } = new();

    /// <summary>How often the analysis of these data crashed.</summary>
    public int Crashes { get; set; }

    /// <summary>Why it last failed.</summary>
    public string? Failure { get; set; }

    /// <summary>
    /// How often the analysis of these data was started, including times that the service died in it.
    /// </summary>
    public int Starts { get; set; }

    /// <summary>For the worklist: that of the <see cref="SignedVersion"/>, or else the current one.</summary>
    public string? Conclusion { get; set; }

    /// <summary>Of the same version as <see cref="Conclusion"/>.</summary>
    public AssessmentValue? Assessment { get; set; }

    /// <summary>For the worklist: that of a current version which came after the signed one.</summary>
    public string? UnsignedConclusion { get; set; }

    /// <summary>Of the same version as <see cref="UnsignedConclusion"/>.</summary>
    public AssessmentValue? UnsignedAssessment { get; set; }

    /// <summary>
    /// Whether its latest version is critical and not signed. That stays so while the study is held or analysed again,
    /// since somebody's heart is still in danger.
    /// </summary>
    public bool IsUrgent { get; set; }

    public List<StoredObject> Objects { get; } = [];

    public List<ReportVersion> Versions { get; } = [];

    public List<Delivery> Deliveries { get; } = [];

    /// <summary>
    /// The objects that count. Of one that was sent again with another patient, the last copy counts.
    /// </summary>
    public IEnumerable<StoredObject> ObjectsInUse() =>
        Objects.Where(item => !item.IsSetAside).OrderByDescending(item => item.Id)
            .DistinctBy(item => item.SopInstanceUid).Reverse();

    /// <summary>The objects that say whose study it is: those that are not set aside, if there are any.</summary>
    public List<StoredObject> IdentifyingObjects()
    {
        var kept = Objects.FindAll(item => !item.IsSetAside);
        return [.. (kept.Count > 0 ? kept : Objects).OrderBy(item => item.Id)];
    }

    /// <summary>Whether an object had this accession number, and its sender has sent it again with another.</summary>
    public bool WasCorrected(string? accessionNumber) => accessionNumber is not null && Objects
        .Where(old => old.IsSetAside && old.AccessionNumber == accessionNumber)
        .Join(ObjectsInUse(), old => old.SopInstanceUid, copy => copy.SopInstanceUid, (_, copy) => copy)
        .Any(copy => copy.AccessionNumber != accessionNumber);

    public ReportVersion? LatestVersion() => Versions.MaxBy(version => version.Number);

    /// <summary>The version that the peers have or are to get; null if there is none.</summary>
    public ReportVersion? StandingVersion() =>
        Versions.Where(version => version.Stands()).MaxBy(version => version.Number);

    /// <summary>The standing version, if it is signed. No unsigned one ever follows it under its number.</summary>
    public ReportVersion? SignedVersion() => StandingVersion() is { Signature: not null } signed ? signed : null;

    public OrderNumber? NextResultNumber() => ResultNumber ?? LatestVersion()?.ResultNumber;

    /// <summary>Whether its waveforms were given to the study that it continues.</summary>
    public bool IsContinuation() => SecondTest?.Role == SecondTestRole.Continues;

    /// <summary>The latest version, unless the data or the patient have been in doubt or changed since.</summary>
    public ReportVersion? CurrentVersion() =>
        State is not (StudyState.Queued or StudyState.Held or StudyState.Failed)
        && LatestVersion() is { } latest && latest.DataRevision == DataRevision
            ? latest
            : null;

    /// <summary>Asks for a new analysis, with a clean record of failures.</summary>
    public void MarkDataChanged()
    {
        DataRevision++;
        Revision++;
        Crashes = 0;
        Starts = 0;
    }

    /// <summary>Makes what a person saw of it out of date.</summary>
    public void MarkChanged(DateTime now)
    {
        Revision++;
        ChangedAt = now;
    }
}

internal enum StudyState
{
    /// <summary>It is still arriving, waits for a worker, or is being analysed.</summary>
    Queued,

    /// <summary>Its patient is in doubt, or it is a second test on its order. Only retractions are sent.</summary>
    Held,

    /// <summary>It has a report, which is not sent until an order comes.</summary>
    WaitingForOrder,

    /// <summary>It is no exercise test, has no waveform, or continues another study. Nothing is sent.</summary>
    NotApplicable,

    /// <summary>It could not be read, or its analysis kept crashing.</summary>
    Failed,

    /// <summary>A preliminary report is queued or sent.</summary>
    Reported,

    /// <summary>A physician has signed the latest version.</summary>
    Signed,

    /// <summary>There is a version after a signed one. It is not sent unless it is signed too.</summary>
    ChangedSinceSigned,

    /// <summary>A person withdrew its report, or a second test replaced it. Only a signature sends it again.</summary>
    Withdrawn,
}
