using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using EcgPacs.Workflow;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Studies;

/// <summary>A stretch of the ECG with its beats. Times are in seconds from the recording's start.</summary>
/// <param name="CalibrationProblem">Why the samples may not be true microvolts; null when they are.</param>
/// <param name="When">Its middle, for a reader.</param>
/// <param name="Filters">The display filters that acted on it; none unless they were asked for.</param>
internal sealed record EcgWindow(
    double FromSeconds, double Seconds, double SamplingRateHz, string? CalibrationProblem,
    IReadOnlyList<EcgTrace> Leads, IReadOnlyList<LabelledBeat> Beats, string When, IReadOnlyList<string> Filters)
{
    private const double MaxSeconds = 60;
    private const int MaxSamples = 4_000_000;

    /// <param name="lead">The name of the one lead to give; all if null.</param>
    public static EcgWindow Of(
        Recording recording, StudyResult result, double from, double seconds, string? lead, DisplayFilter filter)
    {
        BadInputException.ThrowIf(!double.IsFinite(from) || from < 0, "The start must be 0 s or later.");
        BadInputException.ThrowIf(seconds is not (> 0 and <= MaxSeconds), Invariant($"Ask for up to {MaxSeconds} s."));
        var leads = recording.Leads.Index().Where(one => lead is null || one.Item.Name == lead)
            .OrderBy(one => Wording.PlaceOfLead(one.Item.Name)).ToList();
        BadInputException.ThrowIf(
            leads.Count * seconds * recording.SamplingRateHz > MaxSamples, "Ask for fewer seconds, or for one lead.");
        var filters = filter.Names(recording.SamplingRateHz);
        var familySizes = result.Rhythm.Beats.CountBy(beat => beat.Family ?? 0).ToDictionary();
        return leads.Count == 0 ? throw new NotFoundException("lead") : new(
            from,
            seconds,
            recording.SamplingRateHz,
            recording.CalibrationProblem,
            leads.ConvertAll(one => new EcgTrace(
                one.Item.Name,
                IsExcluded: result.Recording.Leads.All(analysed => analysed.Lead.Name != one.Item.Name),
                [.. PiecesOf(recording, one.Index, from, from + seconds, filter)])),
            [
                .. result.Rhythm.Beats.Where(beat => beat.TimeSeconds >= from && beat.TimeSeconds < from + seconds)
                    .Select(beat => new LabelledBeat(
                        beat.TimeSeconds, BeatsCsv.Letter(beat.Label), beat.RrSeconds, beat.QrsOnsetSeconds,
                        beat.Family, beat.Family is { } family ? familySizes[family] : null)),
            ],
            result.Clock().DescribeWithRecording(Math.Min(from + (seconds / 2), recording.DurationSeconds)),
            filters);
    }

    private static IEnumerable<EcgPiece> PiecesOf(
        Recording recording, int lead, double from, double to, DisplayFilter filter)
    {
        var rateHz = recording.SamplingRateHz;
        foreach (var segment in recording.Segments)
        {
            var first = IndexAt(from);
            var end = IndexAt(to);
            if (end > first)
            {
                var samples = filter.Apply(segment.Microvolts(lead), first, end, rateHz);
                yield return new(segment.StartSeconds + (first / rateHz), samples);
            }

            int IndexAt(double time) => (int)Math.Clamp(
                Math.Ceiling(((time - segment.StartSeconds) * rateHz) - 1e-6), 0, segment.SampleCount);
        }
    }
}

/// <param name="IsExcluded">Whether a person left it out of this version's analysis.</param>
/// <param name="Pieces">One for each part of the recording in the window; none in a gap.</param>
internal sealed record EcgTrace(string Name, bool IsExcluded, IReadOnlyList<EcgPiece> Pieces);

internal sealed record EcgPiece(double StartSeconds, float[] Microvolts);

/// <param name="Label">N, S, V or Q, as in beats.csv.</param>
/// <param name="Family">A number that the beats of its family share; null if unknown.</param>
/// <param name="FamilySize">How many they are.</param>
internal sealed record LabelledBeat(
    double TimeSeconds, string Label, double? RrSeconds, double? QrsOnsetSeconds, int? Family, int? FamilySize);
