using EcgPacs.Sdk;

namespace EcgPacs.Plugins.StHr;

/// <summary>The values of each lead, as measurements and as a table.</summary>
internal static class LoopReport
{
    /// <summary>The hysteresis' cut-off is a hundredth of a millivolt, and that of the index a sixth of it.</summary>
    private const int Decimals = 3, DecimalsPerBeat = 4;

    public static string CutOff => $"+{StText.Size(HysteresisReading.HysteresisCutOffMicrovolts, Decimals)}";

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
        ["Lead", "Hysteresis (mV)", "Index (mV·min)", "Slope (mV·min)", "STp (mV)", "ΔST (mV)", "ΔSTc (mV·min)"],
        [.. leads.Select(lead => (string[])
        [
            lead.Name,
            Millivolts(lead.Hysteresis),
            PerBeat(lead.Index),
            PerBeat(lead.Slope),
            Text(lead.Peak?.Microvolts, Decimals),
            Text(Changes(lead).Change, Decimals),
            Text(Changes(lead).Corrected, DecimalsPerBeat),
        ])])
    {
        Note = "Hysteresis, index and slope count depression as positive; their cut-offs are "
            + $"{CutOff}, {StText.Number(HysteresisReading.IndexCutOff, DecimalsPerBeat)} and "
            + $"{StText.Size(HysteresisReading.SlopeCutOff, DecimalsPerBeat)} per beat/min, "
            + "and ± is the 95 % interval. "
            + "STp (at the peak), ΔST (peak minus start) and ΔSTc (ΔST per beat/min) count elevation as positive.",
    };

    public static string Millivolts(Uncertain? value) => value is { } known
        ? $"{StText.Level(known.Value, Decimals)} ± {StText.Number(known.Uncertainty, Decimals)}"
        : "";

    private static string PerBeat(Uncertain? value) => value is { } known
        ? $"{Text(known.Value, DecimalsPerBeat)} ± {StText.Number(Math.Max(0.1, known.Uncertainty), DecimalsPerBeat)}"
        : "";

    private static string Text(double? microvolts, int decimals) =>
        microvolts is { } known ? StText.Level(known, decimals) : "";

    private static double? Magnitude(double? value) => value is { } known ? Math.Abs(known) : null;

    /// <summary>ΔST and ΔSTc = ΔST / ΔHR (Mateo 2001, section 2.2.1).</summary>
    private static (double? Change, double? Corrected) Changes(LeadLoop lead)
    {
        var change = lead.Peak?.Microvolts - lead.Start?.Microvolts;
        var rise = lead.Peak?.BeatsPerMinute - lead.Start?.BeatsPerMinute;
        return (change, rise >= 1 ? change / rise : null);
    }
}
