using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.StScreen;

/// <summary>
/// Flags the beats whose ST segment is past a limit (Wani, "Signal Processing of Stress Test ECG Using MATLAB").
/// It is also the worked example for plugin authors: describe, decline what cannot be judged, measure, report.
/// </summary>
public sealed class StScreenPlugin : IAnalysisPlugin
{
    // The host checks the requirements before it calls Analyze, and refuses a setting that is not named here.
    public PluginDescription Description { get; } = new("st-screen", "ST screen, beat by beat", "1.1.0", "EcgPacs")
    {
        Requires = new() { MinimumSamplingRateHz = 100 },
        DefaultSettings = new Dictionary<string, string>
        {
            ["LimitMicrovolts"] = "100",
            ["LimitPercentOfS"] = "25",
            ["Filter"] = "butterworth",
            ["ChartPoints"] = "300",
        },
    };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        var (limit, limitPercentOfS) = (Positive(context, "LimitMicrovolts"), Positive(context, "LimitPercentOfS"));
        var smoothing = new Smoothing(context.Recording.SamplingRateHz, context.Settings["Filter"]);
        if (StLimits.Obstacle(context) is { } obstacle)
        {
            return AnalysisResult.NotApplicable(obstacle);
        }

        var all = LeadScreen.OfAllLeads(context, smoothing, cancellation);
        var leads = all.Where(lead => lead.IsJudged).ToList();
        if (leads.Count == 0)
        {
            return AnalysisResult.NotApplicable("No lead has enough clean normal beats.");
        }

        bool IsFlagged(ScreenedBeat beat) => Math.Abs(beat.StMicrovolts) > limit;

        // A share of an S wave that is barely there would flag any noise.
        bool HasS(ScreenedBeat beat) => beat.SMicrovolts < -limit;
        bool IsFlaggedAgainstS(ScreenedBeat beat) =>
            HasS(beat) && beat.StMicrovolts < beat.SMicrovolts * limitPercentOfS / 100;

        // In a lead without S waves, 0 % would read as normal.
        var leadsWithS = leads.FindAll(lead => lead.Percent(HasS) >= 50);

        var worst = leads.MaxBy(lead => lead.Percent(IsFlagged))!;
        var rates = MinuteRates.Of(context);
        return new AnalysisResult
        {
            Summary = (worst.Beats.Exists(IsFlagged)
                ? Invariant($"The ST mean is beyond ±{StText.Size(limit)} in {worst.Percent(IsFlagged):0} % of the ")
                    + $"beats in {worst.Name}, and in no other lead more often."
                : $"No beat's ST mean is beyond ±{StText.Size(limit)}.") + " This is a screen, not a diagnosis.",
            Measurements =
            [
                .. Shares("flagged-beats", "Beats past the ST limit", leads, IsFlagged),
                .. Shares("flagged-beats-against-s", "Beats past the limit set by S", leadsWithS, IsFlaggedAgainstS),
                .. leads.SelectMany(lead => AgainstMean(lead, limit)),
                .. Extremes([.. rates.Select(rate => rate.BeatsPerMinute)]),
            ],
            Charts =
            [
                Charts.StByBeat(leads, IsFlagged, limit, Positive(context, "ChartPoints")),
                Charts.Ensembles(leads),
                .. rates.Count > 1 ? [Charts.RateByMinute(rates)] : Array.Empty<Chart>(),
            ],
            Notes = [.. all.Except(leads).Select(lead => $"Lead {lead.Name} has too few clean beats to be screened.")],
        };
    }

    private static IEnumerable<Measurement> Shares(
        string id, string name, List<LeadScreen> leads, Func<ScreenedBeat, bool> isFlagged) =>
        leads.Select(lead => new Measurement(id, name, lead.Percent(isFlagged), "%")
        {
            Lead = lead.Name,

            // A chart shows it in the PDF, so only the other reports need to list it.
            Prominence = Prominence.Tabulated,
        });

    /// <summary>Wani, section 4.2: each beat against the mean of the record, which takes out a lasting level.</summary>
    private static Measurement[] AgainstMean(LeadScreen lead, double limit) =>
    [
        new("mean-st", "Mean ST level of all beats", lead.MeanStMicrovolts(), "uV")
        {
            Lead = lead.Name,
            Prominence = Prominence.Tabulated,
        },
        new("flagged-beats-against-mean", "Beats past the ST limit from the mean", lead.PercentFromMean(limit), "%")
        {
            Lead = lead.Name,
            Prominence = Prominence.Tabulated,
        },
    ];

    private static Measurement[] Extremes(double[] beatsPerMinute) => beatsPerMinute.Length == 0 ? [] :
    [
        new("lowest-minute-rate", "Heart rate in the slowest minute", beatsPerMinute.Min(), "/min"),
        new("highest-minute-rate", "Heart rate in the fastest minute", beatsPerMinute.Max(), "/min"),
    ];

    // An exception marks this analysis as failed, with the message as its reason.
    private static double Positive(AnalysisContext context, string name) =>
        context.NumberSetting(name) is var value and > 0
            ? value
            : throw new FormatException($"The setting {name} must be above 0.");
}
