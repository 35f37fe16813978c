using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;
using static System.FormattableString;

namespace EcgPacs.Workflow.Review;

/// <summary>A study's state, and why it is in it.</summary>
internal sealed record Standing(StudyState State, string? Reason = null);

/// <summary>Decides what a study whose patient is certain needs next.</summary>
internal sealed class NextStep(ServiceSettings settings)
{
    /// <summary>After this many crashes of its analysis, a study waits for a person.</summary>
    public const int MaxCrashes = 3;

    /// <param name="first">The study that it continues; null if that has been removed.</param>
    public static Standing OfContinuation(StoredStudy second, StoredStudy? first)
    {
        var reason = Invariant($"It continues study {second.SecondTest!.FirstStudyId}, whose report covers both.");
        if (first is null || Continuations.Unjoined(first, second).Count == 0)
        {
            return new(StudyState.NotApplicable, reason);
        }

        return second.Crashes >= MaxCrashes ? new(StudyState.Failed, second.Failure) : new(StudyState.Queued, reason);
    }

    public Standing Of(StoredStudy study)
    {
        var objects = study.ObjectsInUse().ToList();
        if (!objects.Any(item => item.IsWaveform))
        {
            return new(StudyState.NotApplicable, objects.Any(item => item.SopClassUid == SopClasses.EncapsulatedPdf)
                ? "The study has a PDF, but no waveform to analyse."
                : "The study has no waveform to analyse.");
        }

        if (study.Crashes >= MaxCrashes)
        {
            return new(StudyState.Failed, study.Failure);
        }

        if (study.LatestVersion() is not { } latest || NeedsNewVersion(study, latest))
        {
            return new(StudyState.Queued);
        }

        return latest switch
        {
            { Retraction: not null } => ReasonToKeepBack(study, latest) ?? new(StudyState.Queued),
            { Signature: not null } => new(StudyState.Signed),
            { IsIssued: true } => new(StudyState.Reported),
            _ => ReasonToKeepBack(study, latest) ?? new(StudyState.Queued),
        };
    }

    /// <summary>Whether a new version goes to the peers.</summary>
    public bool MayIssue(StoredStudy study, ReportVersion version) =>
        version.Signature is not null || ReasonToKeepBack(study, version) is null;

    /// <summary>
    /// A version that has gone out stands when only the patient's details change, since the receivers apply the
    /// same update or merge to what they have. It is replaced for new data, to answer another order, or when the
    /// birth date or the sex was wrong, since the limits of normal rest on them.
    /// </summary>
    private static bool NeedsNewVersion(StoredStudy study, ReportVersion latest) =>
        latest.DataRevision != study.DataRevision
        || (latest.Retraction is { } retraction ? !IsByChoice(retraction) : latest.IsWithdrawn)
        || (study.Addressee.OrderId is { } order && order != latest.Addressee.OrderId)
        || IsCorrected(latest.Addressee.Patient.BirthDate, study.Addressee.Patient.BirthDate)
        || IsCorrected(latest.Addressee.Patient.Sex, study.Addressee.Patient.Sex)
        || (!latest.Stands() && !latest.Addressee.Filing.Equals(study.Addressee.Filing));

    private static bool IsByChoice(Retraction retraction) =>
        retraction.Cause is RetractionCause.Withdrawn or RetractionCause.Replaced;

    /// <summary>
    /// What was signed or withdrawn for one patient binds nobody else, so the right patient gets a result at once.
    /// </summary>
    private static List<ReportVersion> OfItsPatient(StoredStudy study) => study.Versions.FindAll(version =>
        version.Retraction is null
        || PatientKey.Of(version.Addressee.Patient)!.Matches(PatientKey.Of(study.Addressee.Patient))
        || version.Retraction.Cause is not RetractionCause.WrongPatient);

    private static string WhyHeld(SecondTest second)
    {
        var first = second switch
        {
            { FirstStudyId: null } => "A report that is no longer stored here",
            { IsFirstSigned: true } => Invariant($"The signed report of study {second.FirstStudyId}"),
            _ => Invariant($"The preliminary report of study {second.FirstStudyId}"),
        };
        return $"{first} already answers this order. Say whether this second test replaces the first, continues it, "
            + "or stands beside it.";
    }

    private static bool IsCorrected<T>(T? before, T? now)
        where T : struct => before is not null && now is not null && !before.Equals(now);

    /// <summary>Why a version that nobody signed is not sent; null if it is.</summary>
    private Standing? ReasonToKeepBack(StoredStudy study, ReportVersion version)
    {
        var earlier = OfItsPatient(study);
        if (earlier.Where(one => one.IsIssued).MaxBy(one => one.Number)?.Retraction is { } last && IsByChoice(last))
        {
            return new(StudyState.Withdrawn, last.Reason);
        }

        var isSigned = earlier.Exists(one => one.Signature is not null);
        if (!isSigned && version.NotApplicableReason is { } reason && !settings.Delivery.SendRestingEcgs)
        {
            return new(StudyState.NotApplicable, reason);
        }

        if (study.SecondTest is { Role: null } second)
        {
            return new(StudyState.Held, WhyHeld(second));
        }

        if (isSigned)
        {
            return new(
                StudyState.ChangedSinceSigned, "The study changed after it was signed. Sign again to send the change.");
        }

        if (study.SecondTest is { Role: SecondTestRole.Replaces, IsFirstSigned: true })
        {
            return new(StudyState.ChangedSinceSigned, "It replaces a signed test, which stands until this is signed.");
        }

        var isReleased = study is { IsOrderChosen: true, OrderId: null };
        if (study.Addressee.Order is null && !isReleased && settings.Orders.WhenMissing == MissingOrderPolicy.Wait)
        {
            return new(StudyState.WaitingForOrder, "No open order has this study's UID or accession number.");
        }

        return null;
    }
}
