using EcgPacs.Engine;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Worker;

/// <summary>Cuts the raw ECG that a report shows.</summary>
internal static class Strips
{
    private const double StripSeconds = 10;

    /// <summary>The middle of rest and the peak. Without a rest phase, the start of the recording.</summary>
    public static IEnumerable<Moment> StandardMoments(Rhythm rhythm) => rhythm.Phases is { } phases
        ?
        [
            phases.ExerciseStartSeconds > 0
                ? new Moment("Rest", phases.ExerciseStartSeconds / 2)
                : new Moment("Start", 0),
            new Moment("Peak", phases.PeakSeconds),
        ]
        : [new Moment("Start", 0)];

    /// <summary>The physician's strips, but for those of an object that has left the study.</summary>
    public static IEnumerable<Strip> Chosen(AnalysisRequest request, Recording recording) =>
        At(request.ChosenStrips.Where(moment => recording.SegmentAt(moment.TimeSeconds) is not null), recording)
            .Select(strip => strip with { IsChosen = true });

    /// <summary>A strip around each moment, or the nearest one if the moment lies in a gap.</summary>
    public static IEnumerable<Strip> At(IEnumerable<Moment> moments, Recording recording) => moments.Select(moment =>
    {
        var segment = recording.Segments.MinBy(segment =>
            Math.Max(segment.StartSeconds - moment.TimeSeconds, moment.TimeSeconds - recording.EndSeconds(segment)))!;
        var rateHz = recording.SamplingRateHz;
        var count = Math.Min(segment.SampleCount, (int)Math.Ceiling(StripSeconds * rateHz));
        var centre = (moment.TimeSeconds - segment.StartSeconds) * rateHz;
        var first = (int)Math.Clamp(centre - count / 2.0, 0, segment.SampleCount - count);
        return new Strip(
            moment.Title,
            segment.StartSeconds + first / rateHz,
            [.. recording.Leads.Select((_, lead) => segment.Microvolts(lead).Slice(first, count).ToArray())]);
    });
}
