using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Workflow.Analysis;

/// <summary>What a physician may change in the reading of the latest analysis.</summary>
internal static class EditRules
{
    public const int MaxEdits = 200;
    public const int MaxStrips = 6;
    public const int MaxTitleLength = 60;

    /// <summary>A caller may round the time of a beat, or the limits of an episode, by this much.</summary>
    private const double RoundingSeconds = 0.05;

    public static Bounds IsoelectricMs { get; } = new(-200, -20);

    public static Bounds JMs { get; } = new(10, 160);

    public static Bounds StAfterJMs { get; } = new(40, 120);

    /// <summary>A pause and ventricular fibrillation have no beats that another rhythm could be made of.</summary>
    public static bool CanBeRelabelled(EpisodeKind kind) =>
        kind is not (EpisodeKind.Pause or EpisodeKind.VentricularFibrillation);

    /// <summary>A pause is a lack of beats, and bigeminy follows from the labels of single ones.</summary>
    public static bool CanBeChosen(EpisodeKind kind) => kind is not (EpisodeKind.Pause or EpisodeKind.Bigeminy);

    /// <exception cref="BadInputException">A value is at fault.</exception>
    public static void Check(HandEdit edit, StudyResult result)
    {
        object?[] members = [edit.Points, edit.Beat, edit.Episode, edit.Artefact];
        BadInputException.ThrowIf(
            members.Count(member => member is not null) != 1,
            "An edit has exactly one of: points, beat, episode, artefact.");
        Check("The isoelectric point", edit.Points?.IsoelectricMs, IsoelectricMs, "from the QRS centre");
        Check("The J point", edit.Points?.JMs, JMs, "after the QRS centre");
        Check("The ST point", edit.Points?.StAfterJMs, StAfterJMs, "after J");
        BadInputException.ThrowIf(
            edit.Beat is { } beat && !result.Rhythm.Beats.Any(one => IsSame(one.TimeSeconds, beat.TimeSeconds)),
            "There is no beat at that time.");
        if (edit.Episode is { } episode)
        {
            Check(episode, result.Rhythm);
        }

        if (edit.Artefact is { } artefact)
        {
            Check(artefact, result.Recording);
        }
    }

    /// <exception cref="BadInputException">A value is at fault.</exception>
    public static Moment CheckedStrip(double timeSeconds, string? title, StudyResult result)
    {
        BadInputException.ThrowIf(
            !result.Recording.Segments.Any(part => timeSeconds >= part.StartSeconds && timeSeconds < part.EndSeconds),
            "Nothing was recorded at that time.");
        var tidy = Input.OrNull(title) ?? "Physician's choice";
        BadInputException.ThrowIf(
            tidy.Length > MaxTitleLength || tidy.Any(char.IsControl),
            Invariant($"A strip's title may have one line of {MaxTitleLength} characters."));
        return new(tidy, timeSeconds);
    }

    private static void Check(EpisodeEdit edit, Rhythm rhythm)
    {
        BadInputException.ThrowIf(
            !rhythm.Episodes.Any(episode => episode.Kind == edit.Kind
                && IsSame(episode.StartSeconds, edit.StartSeconds) && IsSame(episode.EndSeconds, edit.EndSeconds)),
            "There is no episode of that kind with that start and end.");
        BadInputException.ThrowIf(
            !CanBeRelabelled(edit.Kind), "This episode has no beats to relabel. If it is false, mark it as artefact.");
        BadInputException.ThrowIf(edit.NewKind == edit.Kind, "The episode is of that kind already.");
        BadInputException.ThrowIf(
            edit.NewKind is { } kind && !CanBeChosen(kind), "An episode cannot be made a pause or a bigeminy.");
    }

    private static void Check(Artefact artefact, RecordingSummary recording)
    {
        var (start, end) = artefact;
        BadInputException.ThrowIf(!(end > start), "An artefact must end after it starts.");
        BadInputException.ThrowIf(
            start < 0 || end > recording.DurationSeconds + 1
                || !recording.Segments.Any(part => part.StartSeconds < end && part.EndSeconds > start),
            $"An artefact must lie within the recording, which lasts {TestClock.Minutes(recording.DurationSeconds)}.");
    }

    private static void Check(string what, double? ms, Bounds bounds, string where) => BadInputException.ThrowIf(
        ms is { } value && !bounds.Contains(value),
        Invariant($"{what} must lie {bounds.Least} to {bounds.Most} ms {where}."));

    private static bool IsSame(double seconds, double otherSeconds) =>
        Math.Abs(seconds - otherSeconds) <= RoundingSeconds;
}
