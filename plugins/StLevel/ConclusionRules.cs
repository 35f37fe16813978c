using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.StLevel;

/// <summary>The rules that lead from the measured changes to a verdict.</summary>
internal sealed class ConclusionRules(AnalysisContext context, StChanges changes, StWording wording, Timeline timeline)
{
    /// <summary>The conclusion has room for so many kinds of change beside that which decides.</summary>
    private const int MaxOtherChanges = 4;

    /// <summary>A segment that is this high at rest, in µV, is not coded as normal. Our choice.</summary>
    private const double HighAtRestMicrovolts = 250;

    // DICOM CID 3231.
    private static readonly Code Normal = new("164929001", "SCT", "ST Interval Normal");
    private static readonly Code Positive = new("10828004", "SCT", "Positive");
    private static readonly Code Elevation = new("122756", "DCM", "Strongly positive - ST elevation");
    private static readonly Code LowRate = new("122750", "DCM", "Non-diagnostic - low heart rate");
    private static readonly Code RestingChanges = new("122751", "DCM", "Non-diagnostic - resting ST abnormalities");
    private static readonly Code PacedOrLeftBlock =
        new("122752", "DCM", "Non-diagnostic - ventricular pacing or LBBB");

    private List<LeadTrend> Counted { get; } = changes.Leads.FindAll(changes.LeadScope.Counts);

    /// <summary>The first rule that applies decides.</summary>
    public Conclusion Reach() => Uninterpretable() ?? WithAllElse(
        CriteriaMet()
        ?? Undecided(changes.FirmWith(Exemption.OverQWaves))
        ?? HiddenByRhythm()
        ?? DepressedAtRest()
        ?? TooNoisy()
        ?? Borderline()
        ?? Undecided(changes.Exempt.Find(kind => kind.IsFirm && kind.Exemption.IsEquivocal))
        ?? Undecided(changes.Exempt.Find(kind => kind.Exemption.IsBorderline))
        ?? DeviatedWithoutRest()
        ?? LateralLeadsUnread()
        ?? HiddenByArtefact()
        ?? HiddenByUnlabelledBeats()
        ?? NothingFound());

    private static Conclusion Unreadable(string reason) =>
        new(Verdicts.NonDiagnostic, reason) { IsStReadable = false };

    private Conclusion? Uninterpretable()
    {
        if (StLimits.ObstacleInAllLeads(context) is not { } obstacle)
        {
            return null;
        }

        var isPacedOrLeftBlock = context.Rhythm.IsPaced
            || RestingReading.Of(context)?.Conduction == Conduction.LeftBundleBranchBlock;
        var measured = changes.Depressions.Take(1).Concat(changes.Elevations.Take(1)).Where(changes.ReachesLimit);
        return Unreadable(obstacle) with
        {
            Code = isPacedOrLeftBlock ? PacedOrLeftBlock : null,
            Details = [.. measured.Select(one => $"{wording.Describe(one)} was measured.")],
        };
    }

    /// <summary>Whatever reached the limit is stated, also when it did not decide.</summary>
    private Conclusion WithAllElse(Conclusion conclusion)
    {
        // Beside ischemia, the changes that are doubtful or explained away are left to the tables.
        var isPositive = conclusion.Verdict == Verdicts.Positive;
        var exempt = changes.Exempt
            .Where(kind => !isPositive || kind is { IsFirm: true, Exemption: { IsEquivocal: true, IsShift: false } });
        var judged = changes.OverLimit.Take(isPositive ? 0 : 1).Select(one => $"{wording.Describe(one)}.");
        var others = judged.Concat(exempt.Select(wording.Describe)).Except([conclusion.Reason]).Take(MaxOtherChanges);
        return conclusion with
        {
            Details = [.. conclusion.Details, .. others, .. Caveats.Of(context, changes, wording)],
        };
    }

    private Conclusion? CriteriaMet()
    {
        // Elevation is the more dangerous, so it comes first even if its reciprocal depression is larger.
        var kinds = new[] { changes.IschemicElevations, changes.IschemicDepressions }.Where(kind => kind.Count > 0);
        List<string> sentences = [];
        foreach (var kind in kinds)
        {
            sentences.Add($"{wording.Describe(kind[0])}.");
            if (kind.Count > 1)
            {
                sentences.Add($"The criterion is also met in {wording.Names(kind.Skip(1).Select(one => one.Lead))}.");
            }
        }

        return sentences.Count == 0 ? null : new(Verdicts.Positive, sentences[0])
        {
            Details = sentences[1..],
            Code = changes.IschemicElevations.Count > 0 ? Elevation : Positive,
        };
    }

    private Conclusion? Undecided(ExemptChanges? kind) =>
        kind is null ? null : new(Verdicts.Equivocal, wording.Describe(kind));

    private Conclusion? HiddenByRhythm() => changes.TimeScope.Obstacle is { } episode
        ? Unreadable($"{wording.Describe(episode)} hid the ST segment.")
        : null;

    private Conclusion? HiddenByArtefact() => context.Rhythm.ArtefactsMayHideIschemia()
        ? Unreadable("No ST change meets the criteria in what was read, but a stretch marked as artefact may hide one.")
        : null;

    private Conclusion? HiddenByUnlabelledBeats() => changes.TimeScope.IsPeakUnlabelled
        ? Unreadable("A run of unclassified beats hid the ST segment around the peak.")
        : null;

    /// <summary>Resting depression ends the reading only if it leaves too few of the leads that matter.</summary>
    private Conclusion? DepressedAtRest()
    {
        if (changes.LeadScope.DepressedAtRest is not [var deepest, ..]
            || (Counted.Count > 0 && CoversLateralWall(changes.LeadScope.Counts)))
        {
            return null;
        }

        var depth = StText.Size(-deepest.Rest!.Level.Y);
        var when = timeline.HasRest ? "at rest" : "from the start";
        return Unreadable($"The ST segment is depressed by {depth} in {wording.Name(deepest)} {when}.") with
        {
            Code = RestingChanges,
        };
    }

    private Conclusion? TooNoisy()
    {
        if (Counted.Count == 0)
        {
            var names = wording.Names(changes.Leads);
            return Unreadable($"The criteria leave out {names}, and no other lead was recorded.");
        }

        var read = Counted.Count(lead => lead.IsRead);
        var reason = Invariant($"Too much noise or too little signal: {read} of {Counted.Count} leads could be read.");
        return 3 * read >= 2 * Counted.Count ? null : Unreadable(reason);
    }

    private Conclusion? Borderline()
    {
        if (changes.OverLimit.FirstOrDefault() is not { } worst)
        {
            return null;
        }

        var why = !worst.IsElevation && changes.IsUpsloping(worst)
            ? "Upsloping depression does not meet the criterion."
            : $"It passes the limit of {wording.Limit} only briefly, or by less than the noise.";
        return new(Verdicts.Equivocal, $"{wording.Describe(worst)}.") { Details = [why] };
    }

    /// <summary>The deviation may be new or may have been there at rest, and neither is a negative test.</summary>
    private Conclusion? DeviatedWithoutRest()
    {
        if (changes.WithoutRest.FirstOrDefault() is not { } worst)
        {
            return null;
        }

        var direction = worst.IsElevation ? "elevated" : "depressed";
        return Unreadable(
            $"The ST segment is {direction} by {StText.Size(worst.Microvolts)} "
            + $"in {wording.Name(worst.Lead)} at {wording.When(worst.TimeSeconds)}, "
            + "but that lead could not be read at rest.");
    }

    private Conclusion? LateralLeadsUnread()
    {
        bool IsRead(LeadTrend lead) => lead.IsRead && changes.LeadScope.Counts(lead);
        var unread = changes.Leads.Where(lead => lead.Name is "V4" or "V5" or "V6" && !IsRead(lead));
        return CoversLateralWall(IsRead)
            ? null
            : Unreadable($"Ischemia shows best in V4 to V6, and {wording.Names(unread)} could not be read.");
    }

    /// <summary>V5, or V4 and V6. A lead that was not recorded is not asked for.</summary>
    private bool CoversLateralWall(Func<LeadTrend, bool> isUsable)
    {
        var neighbours = changes.Leads.FindAll(lead => lead.Name is "V4" or "V6");
        return changes.Leads.Find(lead => lead.Name == "V5") is { } v5
            ? isUsable(v5) || neighbours.Count(isUsable) == 2
            : neighbours.All(isUsable);
    }

    private Conclusion NothingFound()
    {
        var nothing = changes.Exempt.Count == 0
            ? $"No new ST deviation of {wording.Limit} or more"
            : "No ST change that meets the criteria";
        var negative = new Conclusion(Verdicts.Negative, nothing)
        {
            Code = changes.Exempt.Count == 0 && IsLevelAtRest() ? Normal : null,
            Details = [.. Gaps()],
        };
        if (Stressors.Of(context.Clinical) is Stressor.Vasodilator or Stressor.UnnamedDrug
            && !context.Rhythm.MayLackPeak)
        {
            const string Weak = "A vasodilator often leaves the ECG unchanged even in ischemia.";
            return negative with { Reason = $"{nothing} under drug stress.", Details = [Weak, .. negative.Details] };
        }

        var percent = AgePrediction.PercentOfMaximum(timeline.Phases.PeakBeatsPerMinute, context.Clinical.AgeYears);
        if (AgePrediction.EffortObstacle(context.Rhythm, context.Clinical.AgeYears) is { } obstacle)
        {
            return new(Verdicts.NonDiagnostic, $"{nothing}, but {obstacle}.")
            {
                Code = percent < AgePrediction.TargetPercent && !context.Rhythm.MayLackPeak ? LowRate : null,
                Details = negative.Details,
            };
        }

        var reached = Invariant($"{AgePrediction.Whole(percent!.Value)} % of the predicted maximum heart rate");
        return negative with { Reason = $"{nothing} at {reached}." };
    }

    private bool IsLevelAtRest() => changes.LeadScope.DepressedAtRest.Count == 0
        && !changes.Leads.Exists(lead => lead.Rest?.Level.Y >= HighAtRestMicrovolts);

    /// <summary>What a test that found nothing did not see.</summary>
    private IEnumerable<string> Gaps()
    {
        var read = changes.Leads.FindAll(lead => lead.IsRead);
        if (Lead.StandardNames.Except(read.Select(lead => lead.Name)).Any())
        {
            yield return $"This rests on {wording.Names(read.Intersect(Counted))} alone.";
        }

        // A drug wears off with no recovery that the rate would show.
        var hasNoEnd = Stressors.Of(context.Clinical) != Stressor.Exercise
            && timeline.Phases.RecoveryStartSeconds is null;
        if (!hasNoEnd && timeline.Checkpoints.All(checkpoint => checkpoint.Kind != StageKind.Recovery))
        {
            yield return "Recovery, when ST changes may first appear, was not recorded for a minute.";
        }

        if (timeline.IsStrips)
        {
            yield return "Only strips were recorded.";
        }
    }
}
