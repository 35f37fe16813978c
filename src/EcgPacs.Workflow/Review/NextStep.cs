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
        || latest.Addressee.IsCorrectedBy(study.Addressee)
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

    /// <param name="retracted">Its last issued version, which was withdrawn or replaced.</param>
    private static Standing OfWithdrawn(StoredStudy study, ReportVersion retracted)
    {
        var isOrderUnanswered = study.SecondTest is null && retracted.OrderId == study.Addressee.OrderId;
        return retracted.Retraction!.Cause == RetractionCause.Replaced && isOrderUnanswered
            ? new(
                StudyState.ChangedSinceSigned,
                "The test that replaced it has been retracted, so its order has no result. Sign to send it again.")
            : new(StudyState.Withdrawn, retracted.Retraction.Reason);
    }

    private static string WhySignAgain(StoredStudy study) => study.SignedVersion() switch
    {
        null => "Its signed report has been retracted, so the peers have none. Sign again to send it.",
        { IsWithdrawn: true } => "The study changed before every peer had the signed report. Sign again to send it.",
        _ => "The study changed after it was signed. Sign again to send the change.",
    };

    /// <summary>Why a version that nobody signed is not sent; null if it is.</summary>
    private Standing? ReasonToKeepBack(StoredStudy study, ReportVersion version)
    {
        var earlier = OfItsPatient(study);
        var last = earlier.Where(one => one.IsIssued).MaxBy(one => one.Number);
        if (last?.Retraction is { } retraction && IsByChoice(retraction))
        {
            return OfWithdrawn(study, last);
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
            return new(StudyState.ChangedSinceSigned, WhySignAgain(study));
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
