using System.Globalization;
using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Plugins.StHr;

/// <summary>The values of each lead, as measurements and as a table.</summary>
internal static class LoopReport
{
    public static IEnumerable<Measurement> Measurements(LeadLoop lead)
    {
        Measurement? Tabulated(string id, string name, Uncertain? value, string unit) => value is not { } known ? null
            : new(id, name, known.Value, unit)
            {
                Lead = lead.Name,
                Uncertainty = known.Uncertainty,
                Prominence = Prominence.Tabulated,
            };
        Measurement? Feature(string id, string name, double? value, string unit) => value is not { } known ? null
            : new(id, name, known, unit) { Lead = lead.Name, Prominence = Prominence.DataOnly };

        var (change, corrected) = Changes(lead);
        Measurement?[] all =
        [
            Tabulated("hysteresis", "ST/HR hysteresis", lead.Hysteresis, "uV"),
            Tabulated("index", "ST/HR index", lead.Index, "uV.min"),
            Tabulated("slope", "ST/HR slope", lead.Slope, "uV.min"),
            Feature("st-peak", "STp", lead.Peak?.Microvolts, "uV"),
            Feature("delta-st", "ΔST", change, "uV"),
            Feature("absolute-delta-st", "|ΔST|", Magnitude(change), "uV"),
            Feature("delta-st-corrected", "ΔSTc", corrected, "uV.min"),
            Feature("absolute-delta-st-corrected", "|ΔSTc|", Magnitude(corrected), "uV.min"),
        ];
        return all.OfType<Measurement>();
    }

    public static Table Table(List<LeadLoop> leads) => new(
        "ST/HR by lead",
        ["Lead", "Hysteresis (µV)", "Index (µV·min)", "Slope (µV·min)", "STp (µV)", "ΔST (µV)", "ΔSTc (µV·min)"],
        [.. leads.Select(lead => (string[])
        [
            lead.Name,
            Microvolts(lead.Hysteresis),
            PerBeat(lead.Index),
            PerBeat(lead.Slope),
            Text(lead.Peak?.Microvolts, "+0;-0;0"),
            Text(Changes(lead).Change, "+0;-0;0"),
            Text(Changes(lead).Corrected, "+0.0;-0.0;0.0"),
        ])])
    {
        Note = "Hysteresis, index and slope count depression as positive; their cut-offs are "
            + Invariant($"+{HysteresisReading.HysteresisCutOffMicrovolts} µV, {HysteresisReading.IndexCutOff} and ")
            + Invariant($"{HysteresisReading.SlopeCutOff} µV per beat/min, and ± is the 95 % interval. ")
            + "STp (at the peak), ΔST (peak minus start) and ΔSTc (ΔST per beat/min) count elevation as positive.",
    };

    public static string Microvolts(Uncertain? value) =>
        value is { } known ? Invariant($"{known.Value:+0;-0;0} ± {known.Uncertainty:0}") : "";

    private static string PerBeat(Uncertain? value) =>
        value is { } known ? Invariant($"{known.Value:+0.0;-0.0;0.0} ± {Math.Max(0.1, known.Uncertainty):0.0}") : "";

    private static string Text(double? value, string format) =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "";

    private static double? Magnitude(double? value) => value is { } known ? Math.Abs(known) : null;

    /// <summary>ΔST and ΔSTc = ΔST / ΔHR (Mateo 2001, section 2.2.1).</summary>
    private static (double? Change, double? Corrected) Changes(LeadLoop lead)
    {
        var change = lead.Peak?.Microvolts - lead.Start?.Microvolts;
        var rise = lead.Peak?.BeatsPerMinute - lead.Start?.BeatsPerMinute;
        return (change, rise >= 1 ? change / rise : null);
    }
}
