using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.RestingEcg;

/// <summary>
/// ST elevation in the resting beat, by the limits of the Fourth Universal Definition of Myocardial Infarction. Those
/// are for a patient with symptoms, and healthy hearts can meet them, so only a rise well beyond them is an alert.
/// </summary>
internal sealed class RestingElevation(AnalysisContext context, RestingReading reading)
{
    private const string Name = "ST elevation at rest";

    /// <summary>Theirs, in µV at the J point: for most leads, and for V2 and V3 by sex and age.</summary>
    private const double UsualLimit = 100, LimitOfWomen = 150, LimitOfMen = 200, LimitOfYoungMen = 250;
    private const double YoungUnderYears = 40;

    /// <summary>They do not hold in hypertrophy, so high voltage adds this many µV. Chosen on resting ECGs.</summary>
    private const double HighVoltageMicrovolts = 150;

    /// <summary>Elevation that passes the limits by this many µV is marked. Chosen on resting ECGs.</summary>
    private const double MarkedMicrovolts = 200;

    /// <summary>The level must hold until this long after J, as the J wave of early repolarization does not.</summary>
    private const int HoldMs = 60;

    // DICOM CID 3230.
    private static readonly Code Elevation = new("76388001", "SCT", "ST elevation");

    private static readonly (string One, string Other)[] Neighbours =
    [
        ("I", "aVL"), ("II", "aVF"), ("III", "aVF"), ("II", "III"),
        ("V1", "V2"), ("V2", "V3"), ("V3", "V4"), ("V4", "V5"), ("V5", "V6"),
    ];

    /// <summary>A wide complex, other than a right block, raises the segment by itself.</summary>
    private bool CanBeJudged => context.Recording.CalibrationProblem is null && reading.Conduction switch
    {
        Conduction.LeftBundleBranchBlock or Conduction.Paced or Conduction.PreExcitation => false,
        _ => reading.Conduction != Conduction.Nonspecific || reading.QrsMs <= StLimits.WideQrsMs,
    };

    /// <summary>Null if no two neighbouring leads reach their limits.</summary>
    public Finding? Find()
    {
        var hasHighVoltage = reading.Hypertrophy?.MeetsVoltage(context.Clinical.Sex) == true;
        var leads = CanBeJudged ? LeadsOverLimit(hasHighVoltage ? HighVoltageMicrovolts : 0) : [];
        if (leads.Count == 0)
        {
            return null;
        }

        var highest = leads.MaxBy(Level)!;
        var size = $"up to {StText.Size(Level(highest)!.Value)} in {string.Join(", ", leads)}";
        var (severity, meaning) = LeadsOverLimit(MarkedMicrovolts) switch
        {
            [] => (Severity.None, "It may be early repolarization, an old infarct or acute injury."),
            var marked when marked.TrueForAll(HasQWave) =>
                (Severity.Abnormal, "It lies over Q waves: an infarct, old or recent."),
            _ => (Severity.Critical, "It may be an acute infarct."),
        };
        return new Finding("st-elevation-at-rest", Name, "present", $"{Name}: {size}. {meaning}")
        {
            ValueCode = Elevation,
            IsAbnormal = true,
            Severity = severity,
        };
    }

    private List<string> LeadsOverLimit(double byMicrovolts)
    {
        bool IsOver(string lead) => Level(lead) >= Limit(lead) + byMicrovolts;
        var found = Neighbours.Where(pair => IsOver(pair.One) && IsOver(pair.Other))
            .SelectMany(pair => new[] { pair.One, pair.Other });
        return [.. Lead.StandardNames.Intersect(found)];
    }

    /// <summary>An unknown sex or age gets the higher limit.</summary>
    private double Limit(string lead) => context.Clinical switch
    {
        _ when lead is not ("V2" or "V3") => UsualLimit,
        { Sex: Sex.Female } => LimitOfWomen,
        { AgeYears: >= YoungUnderYears } => LimitOfMen,
        _ => LimitOfYoungMen,
    };

    /// <summary>The elevation of a true lead in µV; null if it is missing or too noisy.</summary>
    private double? Level(string lead)
    {
        if (context.Recording.IndexOfLead(RecordedAs(lead)) is not { } index
            || reading.StMicrovolts(index, 0) is not { } atJ
            || reading.StMicrovolts(index, HoldMs) is not { } later)
        {
            return null;
        }

        var sign = reading.HasArmsExchanged == true && lead == "I" ? -1 : 1;
        return Math.Min(sign * atJ, sign * later);
    }

    private bool HasQWave(string lead) => reading.HasQWave(RecordedAs(lead));

    private string RecordedAs(string lead) =>
        reading.HasArmsExchanged == true ? RestingReading.NameWithArmsExchanged(lead) : lead;
}
