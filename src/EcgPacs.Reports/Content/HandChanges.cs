using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>Says what a physician changed in the machine's reading.</summary>
public static class HandChanges
{
    /// <summary>More changes of one sort than this are counted, so that the first page keeps its room.</summary>
    private const int MostListed = 3;

    /// <summary>All changes in one sentence; null if there are none.</summary>
    public static string? Sentence(StudyResult result)
    {
        var parts = result.Rhythm.Edits.GroupBy(SortOf).SelectMany(edits => edits.Count() <= MostListed
            ? edits.Select(edit => Describe(edit, result))
            : [Invariant($"{edits.Count()} {edits.Key}")]);
        if (result.Rhythm.KindsUnderArtefacts is { Count: > 0 } kinds)
        {
            var names = string.Join(", ", kinds.Select(kind => RhythmNames.Of(kind)));
            parts = parts.Append($"what is marked as artefact had been read as {names}");
        }

        return result.Rhythm.Edits.Count == 0 ? null : $"Changed by hand: {string.Join("; ", parts)}.";
    }

    /// <summary>One change, as a part of a sentence.</summary>
    public static string Describe(HandEdit edit, StudyResult result)
    {
        var clock = result.Clock();
        return edit switch
        {
            { Beat: { } beat } => $"{Beats(beat, result.Rhythm)} at {clock.Describe(beat.TimeSeconds)} "
                + $"relabelled as {RhythmNames.Of(beat.Label)}",
            { Episode: { } episode } => $"{RhythmNames.Of(episode.Kind)} at {clock.Describe(episode.StartSeconds)} "
                + $"relabelled as {RhythmNames.Of(episode.NewKind)}",
            { Artefact: var (start, end) } =>
                Invariant($"{end - start:0.#} s from {clock.Describe(start)} marked as artefact"),
            _ => Describe(edit.Points ?? new()),
        };
    }

    private static string SortOf(HandEdit edit) => edit switch
    {
        { Beat: { IsForFamily: true } beat } => $"families of beats relabelled as {RhythmNames.Of(beat.Label)}",
        { Beat: { } beat } => $"beats relabelled as {RhythmNames.Of(beat.Label)}",
        { Episode: { } episode } =>
            $"episodes of {RhythmNames.Of(episode.Kind)} relabelled as {RhythmNames.Of(episode.NewKind)}",
        { Artefact: not null } => "stretches marked as artefact",
        _ => "sets of measuring points",
    };

    private static string Beats(BeatEdit edit, Rhythm rhythm)
    {
        if (!edit.IsForFamily)
        {
            return "the beat";
        }

        var named = rhythm.Beats.FirstOrDefault(beat => Math.Abs(beat.TimeSeconds - edit.TimeSeconds) <= 0.1);
        return named?.Family is { } family && rhythm.Beats.Count(beat => beat.Family == family) is > 1 and var count
            ? Invariant($"all {count} beats like that")
            : "the family of the beat";
    }

    private static string Describe(HandPoints points) => points == new HandPoints()
        ? "measuring points left to the machine again"
        : Wording.Join(
            ", ",
            points.IsoelectricMs is { } pq ? Invariant($"isoelectric point {-pq:0} ms before the QRS centre") : null,
            points.JMs is { } j ? Invariant($"J point {j:0} ms after the QRS centre") : null,
            points.StAfterJMs is { } st ? Invariant($"ST point at J + {st:0} ms") : null);
}
