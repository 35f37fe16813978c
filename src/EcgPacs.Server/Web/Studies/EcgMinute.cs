using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Server.Web.Studies;

/// <summary>A minute of one lead, thinned to fit a line of the screen. No spike is lost.</summary>
/// <param name="LowMicrovolts">The lowest sample of each step; null in a gap.</param>
/// <param name="HighMicrovolts">The highest.</param>
/// <param name="Filters">The display filters that acted on it.</param>
/// <param name="Beats">Those that are not normal.</param>
internal sealed record EcgMinute(
    double FromSeconds, double StepSeconds, int?[] LowMicrovolts, int?[] HighMicrovolts,
    IReadOnlyList<string> Filters, IReadOnlyList<LabelledBeat> Beats)
{
    public const int Seconds = 60;
    private const int Steps = 3000;

    public static EcgMinute Of(Recording recording, StudyResult result, int minute, string lead, DisplayFilter filter)
    {
        const double stepSeconds = (double)Seconds / Steps;
        var window = EcgWindow.Of(recording, result, (double)minute * Seconds, Seconds, lead, filter);
        var lows = new int?[Steps];
        var highs = new int?[Steps];
        foreach (var piece in window.Leads[0].Pieces)
        {
            for (var index = 0; index < piece.Microvolts.Length; index++)
            {
                var seconds = piece.StartSeconds + (index / window.SamplingRateHz) - window.FromSeconds;
                var step = Math.Clamp((int)(seconds / stepSeconds), 0, Steps - 1);
                var microvolts = (int)Math.Round(piece.Microvolts[index]);
                lows[step] = Math.Min(lows[step] ?? microvolts, microvolts);
                highs[step] = Math.Max(highs[step] ?? microvolts, microvolts);
            }
        }

        var unusual = window.Beats.Where(beat => beat.Label != BeatsCsv.Letter(BeatLabel.Normal));
        return new(window.FromSeconds, stepSeconds, lows, highs, window.Filters, [.. unusual]);
    }
}
