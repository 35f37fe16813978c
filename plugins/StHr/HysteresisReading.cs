using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.StHr;

/// <summary>The verdict by Lehtinen's rule: the largest hysteresis of any lead but aVR, aVL and V1.</summary>
internal sealed class HysteresisReading
{
    public const double HysteresisCutOffMicrovolts = 10;

    /// <summary>In µV per beat/min (Kligfield 1989).</summary>
    public const double IndexCutOff = 1.6, SlopeCutOff = 2.4;

    /// <summary>A lead whose hysteresis is less certain than this does not count as read.</summary>
    private const double NoisyMicrovolts = 50;

    private readonly AnalysisContext context;
    private readonly List<LeadLoop> leads;
    private readonly List<LeadLoop> readable;
    private readonly LeadLoop? doubtful;
    private readonly string verdict;
    private readonly string? uninterpretable;
    private readonly string? obstacle;

    public HysteresisReading(AnalysisContext context, List<LeadLoop> all, LoopSpan? span)
    {
        this.context = context;
        leads = all.FindAll(lead => Counts(lead.Name));
        readable = leads.FindAll(lead => lead.Hysteresis?.Uncertainty <= NoisyMicrovolts);

        // The largest of several noisy values is mostly noise, so a noisy lead counts only if it is clearly positive.
        var positive = leads.FindAll(
            lead => lead.Hysteresis is { } h && h.Value - h.Uncertainty > HysteresisCutOffMicrovolts);
        var candidates = positive.Count > 0 ? positive : readable.Count > 0 ? readable : leads;
        Largest = candidates.Where(lead => lead.Hysteresis is not null).MaxBy(lead => lead.Hysteresis?.Value);

        var recorded = context.Recording.Leads.Count(lead => Counts(lead.Name));
        uninterpretable = StLimits.Obstacle(context)
            ?? (context.Rhythm.IsIrregular ? "The rhythm is irregular, so ST cannot be related to a rate." : null);
        obstacle = uninterpretable ?? (
            span is null ? "The hysteresis needs a minute or more of recovery with a falling heart rate."
            : recorded == 0 ? "The rule leaves out aVR, aVL and V1, and no other lead was recorded."
            : positive.Count == 0 && 3 * readable.Count < 2 * recorded
                ? Invariant($"Too much noise or too little signal: {readable.Count} of {recorded} leads could be read.")
            : null);

        // The largest true value may lie in a lead that measures less, if that one is less certain.
        doubtful = leads.FindAll(lead => UpperBound(lead) >= HysteresisCutOffMicrovolts)
            .MaxBy(lead => (ReferenceEquals(lead, Largest), UpperBound(lead)));
        verdict = obstacle is not null ? Verdicts.NonDiagnostic
            : positive.Count > 0 ? Verdicts.Positive
            : doubtful is not null ? Verdicts.Equivocal
            : Verdicts.Negative;
    }

    /// <summary>The lead with the largest hysteresis that can be believed; null if none has one.</summary>
    public LeadLoop? Largest { get; }

    /// <summary>The lead that the verdict rests on, unless that is non-diagnostic.</summary>
    private LeadLoop Deciding => verdict == Verdicts.Equivocal ? doubtful! : Largest!;

    private string Quantity => ReferenceEquals(Deciding, Largest) ? "largest hysteresis" : "hysteresis";

    public string Summary() => obstacle is not null ? $"Non-diagnostic. {obstacle}"
        : Invariant($"{char.ToUpperInvariant(verdict[0])}{verdict[1..]}: {Quantity} {Text(Deciding)} ")
            + $"(ischemic above {LoopReport.CutOff}).";

    public Finding Finding()
    {
        var relation = verdict switch
        {
            Verdicts.Positive => "is above",
            Verdicts.Negative => "is below",
            _ => "is within its uncertainty of",
        };
        var text = obstacle ?? Invariant($"The {Quantity}, {Text(Deciding)}, {relation} the cut-off of ")
            + $"{LoopReport.CutOff}. A positive value means more ST depression in recovery "
            + $"than in {new TestClock(context).StressName} at the same heart rate.";
        if (verdict == Verdicts.Negative
            && Lead.StandardNames.Where(Counts).Except(readable.Select(lead => lead.Name)).Any())
        {
            text += $" This rests on {string.Join(", ", readable.Take(15).Select(lead => lead.Name))} alone.";
        }

        if (verdict == Verdicts.Negative
            && AgePrediction.EffortObstacle(context.Rhythm, context.Clinical.AgeYears) is { } effort)
        {
            text += $" The rule sets no target rate, but {effort}.";
        }

        return new Finding("ischemia", "Ischemia by ST/HR hysteresis", verdict, text)
        {
            Code = Codes.EcgFinding,
            IsAbnormal = Verdicts.IsAbnormal(verdict),
        };
    }

    public IEnumerable<Measurement> Maxima()
    {
        if (Largest is { Hysteresis: { } hysteresis })
        {
            var top = Maximum("hysteresis", "ST/HR hysteresis", Largest, hysteresis, "uV", HysteresisCutOffMicrovolts);
            yield return obstacle is null ? top with { Prominence = Prominence.Key } : top with { NormalHigh = null };
        }

        if (Highest(lead => lead.Index, IndexCutOff) is { Index: { } index } byIndex)
        {
            yield return Maximum("index", "ST/HR index", byIndex, index, "uV.min", IndexCutOff) with
            {
                Code = Codes.StHrIndex,
            };
        }

        if (Highest(lead => lead.Slope, SlopeCutOff) is { Slope: { } slope } bySlope)
        {
            yield return Maximum("slope", "ST/HR slope", bySlope, slope, "uV.min", SlopeCutOff);
        }
    }

    private static bool Counts(string lead) => lead is not ("aVR" or "aVL" or "V1");

    private static double? UpperBound(LeadLoop lead) => lead.Hysteresis?.Value + lead.Hysteresis?.Uncertainty;

    /// <summary>Leaves out a value whose uncertainty exceeds both the cut-off and itself: it says nothing.</summary>
    private LeadLoop? Highest(Func<LeadLoop, Uncertain?> value, double cutOff) =>
        leads.Where(lead => value(lead) is { } one && one.Uncertainty < Math.Max(cutOff, one.Value))
            .MaxBy(lead => value(lead)?.Value);

    private Measurement Maximum(string id, string name, LeadLoop lead, Uncertain value, string unit, double cutOff) =>
        new($"maximum-{id}", $"Largest {name}", value.Value, unit)
        {
            Lead = lead.Name,
            Uncertainty = value.Uncertainty,
            NormalHigh = uninterpretable is null ? cutOff : null,
        };

    private static string Text(LeadLoop lead) => $"{LoopReport.Millivolts(lead.Hysteresis)} mV in {lead.Name}";
}
