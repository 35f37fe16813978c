using EcgPacs.Sdk;

namespace EcgPacs.Reports;

/// <summary>The codes that the structured report and the HL7 messages share, beside <see cref="Codes"/>.</summary>
internal static class ReportCodes
{
    public const string PrivateScheme = "99ECGPACS";

    public static readonly Code StressReport = new("18752-6", "LN", "Stress Testing Report");
    public static readonly Code Summary = new("55112-7", "LN", "Summary");
    public static readonly Code RestingHeartRate = new("40443-4", "LN", "Resting Heart Rate");
    public static readonly Code MaximumHeartRate = new("428630002", "SCT", "Maximum HR Achieved");
    public static readonly Code MaximumPower = new("122716", "DCM", "Maximum Power Output Achieved");
    public static readonly Code PeakWorkload = new("122717", "DCM", "Peak activity workload");
    public static readonly Code PeakDoubleProduct = new("122718", "DCM", "Peak Double Product");

    public static Code Private(string value, string meaning) => new(value, PrivateScheme, meaning);

    /// <summary>The code of a value for which its plugin gave none.</summary>
    public static Code Of(PluginDescription plugin, string id, string name) => Private($"{plugin.Id}.{id}", name);

    public static Code OfValue(string value) => Private(value, Wording.Capitalised(value));

    /// <summary>DICOM's CID 3208 has no code for a test that answers nothing.</summary>
    public static Code Of(Conclusion conclusion) => conclusion.Verdict switch
    {
        Verdicts.Positive => new("165084003", "SCT", "Exercise ECG abnormal"),
        Verdicts.Negative => new("165082004", "SCT", "Exercise ECG normal"),
        Verdicts.Equivocal => new("370367002", "SCT", "Exercise ECG equivocal"),
        Verdicts.NonDiagnostic => Private("NON-DIAGNOSTIC", "Exercise ECG non-diagnostic"),
        _ => Private("NO-CONCLUSION", "No conclusion"),
    };

    /// <summary>The concept of its own that a value at rest or at the peak has in a summary; else null.</summary>
    public static Code? InSummary(Measurement measurement) => (measurement.Code, measurement.Phase) switch
    {
        (var code, "rest") when code == Codes.HeartRate => RestingHeartRate,
        (var code, "peak") when code == Codes.HeartRate => MaximumHeartRate,
        (var code, "peak") when code == Codes.ErgometerPower => MaximumPower,
        (var code, "peak") when code == Codes.Workload => PeakWorkload,
        (var code, "peak") when code == Codes.DoubleProduct => PeakDoubleProduct,
        _ => null,
    };
}
