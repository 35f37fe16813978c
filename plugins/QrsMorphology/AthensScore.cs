using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.QrsMorphology;

/// <summary>ΔR − ΔQ − ΔS in aVF plus the same in V5, with Δ as rest minus peak (Michaelides 1990).</summary>
/// <param name="Leads">aVF and V5; empty if either could not be measured.</param>
/// <param name="Obstacle">Why the score cannot be judged, as a clause; null if it can.</param>
internal sealed record AthensScore(IReadOnlyList<LeadChange> Leads, string? Obstacle)
{
    /// <summary>This much or less is abnormal.</summary>
    public const double CutOffMm = 5;

    public const double MicrovoltsPerMm = 100;

    private const double MaxUncertaintyMm = 2.5;

    /// <summary>Noise blurs the bounds at the peak, so a complex must widen by this much to count.</summary>
    private const double WideningMs = 25;

    public double? Mm => Leads.Count == 0
        ? null
        : Leads.Sum(lead => lead.Rest.Tips.NetMicrovolts - lead.Peak.Tips.NetMicrovolts) / MicrovoltsPerMm;

    /// <summary>Half the 95 % interval, from the noise on three waves in each lead.</summary>
    public double UncertaintyMm => ChangesReport.StandardErrorsIn95Percent
        * Math.Sqrt(Leads.Sum(lead => 3 * lead.NoiseMicrovolts * lead.NoiseMicrovolts)) / MicrovoltsPerMm;

    /// <summary>How much of the score may come from ST depression under the S waves.</summary>
    private double DoubtfulMm => Leads.Sum(lead => lead.DoubtfulSMicrovolts) / MicrovoltsPerMm;

    /// <summary>The third section keeps the sign off a score that rounds to 0.</summary>
    private string MmText => Invariant($"{Mm:0.0;-0.0;0.0}");

    private bool IsRaisedByDepression => Mm >= CutOffMm + UncertaintyMm && Mm - DoubtfulMm <= CutOffMm;

    public string Summary => Mm is null
        ? $"No Athens score: {Obstacle}."
        : $"Athens score {MmText} mm, {Reading.Word}.";

    public IEnumerable<Measurement> Measurements => Mm is not { } mm ? [] :
    [
        new("athens-score", "Athens QRS score", mm, "mm")
        {
            Uncertainty = UncertaintyMm,
            NormalLow = Obstacle is null ? CutOffMm : null,
            Prominence = Obstacle is null ? Prominence.Key : Prominence.Normal,
        },
    ];

    public Finding Finding => new("athens", "Ischemia by the Athens QRS score", Reading.Verdict, Obstacle is null
        ? Invariant($"The score is {MmText} ± {UncertaintyMm:0.0} mm; {CutOffMm} mm or less is abnormal.")
            + (IsRaisedByDepression ? $" It may owe {StText.Size(DoubtfulMm * MicrovoltsPerMm)} to ST depression." : "")
        : $"The score cannot be judged: {Obstacle}.")
    {
        IsAbnormal = Verdicts.IsAbnormal(Reading.Verdict),
    };

    private (string Verdict, string Word) Reading => Mm switch
    {
        _ when Obstacle is not null => (Verdicts.NonDiagnostic, "non-diagnostic"),
        { } mm when Math.Abs(mm - CutOffMm) < UncertaintyMm => (Verdicts.Equivocal, "equivocal"),
        _ when IsRaisedByDepression => (Verdicts.Equivocal, "equivocal"),
        <= CutOffMm => (Verdicts.Positive, "abnormal"),
        _ => (Verdicts.Negative, "normal"),
    };

    public static AthensScore Of(QrsChanges changes, AnalysisContext context)
    {
        var leads = changes.Leads.Where(lead => lead.Name is "aVF" or "V5").ToList();
        if (leads.Count < 2)
        {
            return new([], "it needs clean leads aVF and V5");
        }

        var score = new AthensScore(leads, null);
        return score with
        {
            Obstacle = context.Rhythm switch
            {
                { QrsDurationMs: { } ms } when Math.Round(ms) > StLimits.WideQrsMs => "the QRS complex is wide",
                _ when changes.Peak.Waves.QrsDurationMs
                    > Math.Max(StLimits.WideQrsMs, changes.Rest.Waves.QrsDurationMs + WideningMs) =>
                    "the QRS complex becomes wide by the peak",
                { IsIrregular: true } => "the rhythm is irregular",
                _ when score.UncertaintyMm > MaxUncertaintyMm =>
                    Invariant($"noise makes it uncertain by {score.UncertaintyMm:0.0} mm"),

                // A small effort changes the complex little, which would make the score abnormal rather than normal.
                _ => AgePrediction.EffortObstacle(context.Rhythm, context.Clinical.AgeYears),
            },
        };
    }
}
