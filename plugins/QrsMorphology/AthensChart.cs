using EcgPacs.Sdk;

namespace EcgPacs.Plugins.QrsMorphology;

/// <summary>
/// The Athens score through the test, which shows whether its value at the peak is a trend or an accident.
/// </summary>
internal static class AthensChart
{
    private const double StepSeconds = 30;
    private const int MaxPoints = 100;

    /// <summary>One chart, or none if there is no score.</summary>
    public static IEnumerable<Chart> Of(AthensScore athens, QrsChanges changes, Averages averages)
    {
        if (athens.Mm is not { } peakMm)
        {
            yield break;
        }

        var stepSeconds = Math.Max(StepSeconds, averages.LastSeconds / MaxPoints);
        var points = Enumerable.Range(0, (int)(averages.LastSeconds / stepSeconds) + 1)
            .Select(step => averages.QrsNear(step * stepSeconds))
            .Where(beat =>
                beat is not null
                    && athens.Leads.All(lead => beat.NoiseMicrovolts(lead.Index) <= Averages.MaxNoiseMicrovolts))
            .Select(beat =>
                (beat!.TimeSeconds, Mm: athens.Leads.Sum(lead =>
                    FallMicrovolts(lead, beat)) / AthensScore.MicrovoltsPerMm))
            .ToList();
        Series[] series =
        [
            new("Against rest", [.. points.Select(point => point.TimeSeconds)], [.. points.Select(point => point.Mm)]),
            new("Score at the peak", [changes.Peak.Beat.TimeSeconds], [peakMm]) { Style = SeriesStyle.Markers },
        ];
        yield return new(
            "Athens QRS score",
            Axis.Time,
            new("Score", "mm") { Minimum = 0, Maximum = 2 * AthensScore.CutOffMm,
                Marks = [new(AthensScore.CutOffMm, "cut-off")] },
            [new("", series)])
        {
            Note = "The fall of R plus the deepening of Q and S, in aVF and V5. At the peak, 5 mm or less is abnormal.",
        };
    }

    private static double FallMicrovolts(LeadChange lead, Signal.AveragedBeat beat)
    {
        // The averager has put the PQ level at 0, and the host's QRS bounds serve for a trend.
        var rest = lead.Rest.Trace;
        var trace = Trace.Of(beat, lead.Index, 0, beat.QrsOnsetMs ?? rest.OnsetMs, beat.QrsOffsetMs ?? rest.OffsetMs);
        return lead.Rest.Tips.NetMicrovolts - QrsTips.Of(trace).NetMicrovolts;
    }
}
