using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.StLevel;

/// <summary>The Duke treadmill score: Bruce minutes − 5 × ST deviation in mm − 4 × angina index.</summary>
internal sealed record DukeScore(double Minutes, double DeviationMm, Angina Angina, bool IsTimeStated)
{
    private const double LowRiskFrom = 5, HighRiskFrom = -11;
    private const double MicrovoltsPerMm = 100;

    /// <summary>To one decimal, so that the risk class agrees with the number that is shown.</summary>
    public double Value => Math.Round(Minutes - 5 * DeviationMm - 4 * (int)Angina, 1);

    /// <summary>Whether a change that is set aside, and may be ischemia, is larger than that which counts.</summary>
    private bool LeavesOutMore { get; init; }

    /// <summary>Why it has no risk class; null if it has one. An inferred start can be minutes off.</summary>
    private string? Doubt => this switch
    {
        { IsTimeStated: false } => "the exercise time is inferred from the heart rate",
        { LeavesOutMore: true, Value: > HighRiskFrom } => "it leaves out a larger ST change that is set aside",
        _ => null,
    };

    /// <summary>Null unless the protocol is Bruce, and the angina and the exercise time are known.</summary>
    public static DukeScore? Of(ClinicalData clinical, Timeline timeline, StChanges changes)
    {
        if (clinical is not { Protocol: "Bruce", Angina: { } angina } || timeline.ExerciseSeconds is not { } seconds)
        {
            return null;
        }

        var counted = changes.LargestDeviationMicrovolts;
        var setAside = changes.Exempt
            .Where(kind => kind == changes.Deepened || kind is { IsFirm: true, Exemption.IsShift: false })
            .Where(kind => kind.Exemption != Exemption.RightBlock);
        return new(seconds / 60, counted / MicrovoltsPerMm, angina, timeline.Phases.IsFromStages)
        {
            LeavesOutMore = setAside.Any(kind => kind.ByLead[0].NewMicrovolts > counted),
        };
    }

    public Measurement Measurement() => new("duke-score", "Duke treadmill score", Value, "1")
    {
        Code = Codes.DukeScore,
        NormalLow = Doubt is null ? LowRiskFrom : null,
        Prominence = Doubt is null ? Prominence.Key : Prominence.Normal,
    };

    public IEnumerable<Finding> Findings() => Doubt is null ? [Risk()] : [];

    public IEnumerable<string> Notes() => Doubt is null ? [] : [$"The Duke score has no risk class, since {Doubt}."];

    private Finding Risk()
    {
        // DICOM CID 3118.
        var (risk, code) = Value switch
        {
            >= LowRiskFrom => ("low", new Code("75976002", "SCT", "Low risk")),
            <= HighRiskFrom => ("high", new Code("15508007", "SCT", "High risk")),
            _ => ("moderate", new Code("25594002", "SCT", "Moderate risk")),
        };
        var text = $"The Duke score shows a {risk} risk: "
            + Invariant($"{Minutes:0.0} min − 50 × {DeviationMm / 10:0.000} mV − 4 × {(int)Angina} (angina index) ")
            + Invariant($"= {Value:0.0}. ")
            + Invariant($"The risk is low from +{LowRiskFrom} up, and high from {HighRiskFrom} down.");
        return new Finding("duke-risk", "Risk by the Duke score", risk, text)
        {
            ValueCode = code,
            IsAbnormal = Value < LowRiskFrom,
            Severity = Value <= HighRiskFrom ? Severity.Abnormal : Severity.None,
        };
    }
}
