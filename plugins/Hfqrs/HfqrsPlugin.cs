using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.Hfqrs;

/// <summary>The fall of the QRS complex's 150 to 250 Hz content during exercise (Omer 2017, section 2.2).</summary>
public sealed class HfqrsPlugin : IAnalysisPlugin
{
    /// <summary>Omer 2017, section 2.1.</summary>
    private const double MaxQrsMs = 120;

    /// <summary>Noise blurs the bounds at the peak, so a complex must widen by this much to count.</summary>
    private const double WideningMs = 25;

    private const double NearPeakSeconds = 30;

    /// <summary>Omer's devices cut at 150 Hz. One that cuts well under that leaves nothing of the band.</summary>
    private const double MinLowPassHz = 140;

    public PluginDescription Description { get; } = new("hfqrs", "High-frequency QRS", "1.1.0", "EcgPacs")
    {
        Requires = new() { Exercise = true, MinimumSamplingRateHz = 2 * Spectrum.ToHz },
    };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        if (Exclusion(context) is { } reason)
        {
            return AnalysisResult.NotApplicable(reason);
        }

        var (recording, phases) = (context.Recording, context.Rhythm.Phases!);

        // The content follows the rate, so its return after a second bout or another rhythm would be a fall.
        var timeline = new Timeline(context);
        var beats = context.Rhythm.Beats.Where(beat => timeline.FollowsEffort(beat.TimeSeconds));
        var complexes = Complexes.Of(recording, context.Rhythm with { Beats = [.. beats] }, cancellation);
        Alignment.Refine(complexes);
        var leads = recording.Leads
            .Select((lead, index) => LeadReading.Of(
                lead.Name, IsFiltered(lead) ? TimeCurve.Empty : TimeCurve.Of(complexes, index, phases), phases))
            .ToList();
        var decision = DecisionRule.Apply(
            leads, AgePrediction.EffortObstacle(context.Rhythm, context.Clinical.AgeYears));
        return HfqrsReport.Of(context, complexes, leads, decision);
    }

    private static string? Exclusion(AnalysisContext context) => context.Rhythm switch
    {
        _ when context.Recording.Leads.All(IsFiltered) =>
            Invariant($"The device's low-pass filter at {context.Recording.Leads.Max(lead => lead.LowPassHz):0} Hz ")
            + "removed the band of 150 to 250 Hz.",
        { IsPaced: true } => "The rhythm is paced; the method needs a narrow, conducted QRS complex.",
        { QrsDurationMs: null } => "The QRS duration could not be measured.",
        { QrsDurationMs: { } ms } when Math.Round(ms) > MaxQrsMs => Invariant(
            $"The QRS complex lasts {ms:0} ms; the method excludes one over {MaxQrsMs} ms."),
        { QrsDurationMs: { } restMs } when PeakQrsMs(context.Rhythm) is { } ms
            && ms > Math.Max(MaxQrsMs, restMs + WideningMs) =>
            Invariant($"The QRS complex widens to {ms:0} ms at the peak; the method excludes one over {MaxQrsMs} ms."),
        _ => null,
    };

    private static double? PeakQrsMs(Rhythm rhythm) => rhythm.Beats
        .Where(beat => beat.Label == BeatLabel.Normal)
        .Where(beat => Math.Abs(beat.TimeSeconds - rhythm.Phases!.PeakSeconds) <= NearPeakSeconds)
        .Average(beat => 1000 * (beat.QrsOffsetSeconds - beat.QrsOnsetSeconds));

    private static bool IsFiltered(Lead lead) => lead.LowPassHz is > 0 and < MinLowPassHz;
}
