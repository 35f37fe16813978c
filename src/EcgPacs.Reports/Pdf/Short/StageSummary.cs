using System.Globalization;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>
/// Load, heart rate, pressure and the ST level of each lead in one table, from the coded values of whichever
/// established plugins gave them.
/// </summary>
internal static class StageSummary
{
    private const int MaxLeads = 12;

    private static readonly (Code Code, string Heading, string Format)[] Columns =
    [
        (Codes.TreadmillSpeed, "km/h", "0.0"),
        (Codes.TreadmillGrade, "Grade %", "0.#"),
        (Codes.ErgometerPower, "W", "0"),
        (Codes.Workload, "METs", "0.0"),
        (Codes.HeartRate, "HR /min", "0"),
    ];

    private static readonly Code?[] Tabulated =
        [.. Columns.Select(column => column.Code), Codes.SystolicPressure, Codes.DiastolicPressure, Codes.StLevel];

    /// <summary>The table takes the place of those of its plugins. Those of other plugins follow it.</summary>
    public static List<Table> Tables(StudyResult result)
    {
        var established = result.Analyses.Where(analysis => !analysis.Plugin.IsInvestigational).ToList();
        var values = established.SelectMany(PluginValues.Measurements)
            .Where(one => one.Measurement.Phase is not null && Tabulated.Contains(one.Measurement.Code))
            .ToList();
        var rows = Rows(values.Select(one => one.Measurement), result.Rhythm.Phases);
        var own = established.ToLookup(analysis => rows.Count > 1 && values.Any(one => one.Plugin == analysis.Plugin));
        var notes = CourseTables(own[true]).Select(table => table.Note);
        return rows.Count > 1 ? [Of(rows, notes, result), .. CourseTables(own[false])] : [.. CourseTables(established)];
    }

    public static bool IsPeak(IReadOnlyList<string> row) => row[0] == "Peak";

    /// <summary>Rows at even steps, with the first, the last and the peak, and a note that says so.</summary>
    public static Table Thinned(Table table, int maxRows)
    {
        var count = table.Rows.Count;
        if (count <= maxRows)
        {
            return table;
        }

        var steps = Enumerable.Range(0, maxRows - 1).Select(step => step * (count - 1) / (maxRows - 2)).ToHashSet();
        var peak = table.Rows.FirstOrDefault(IsPeak);
        var rows = table.Rows.Where((row, index) => steps.Contains(index) || ReferenceEquals(row, peak)).ToList();
        var note = Invariant($"{rows.Count} of {count} rows are shown.");
        return table with { Rows = rows, Note = Wording.Join(" ", note, table.Note) };
    }

    private static IEnumerable<Table> CourseTables(IEnumerable<Analysis> analyses) =>
        analyses.SelectMany(analysis => analysis.Result?.Tables ?? []).Where(table => table.ShowsCourseOfTest);

    private static List<Row> Rows(IEnumerable<Measurement> values, ExercisePhases? phases) => phases is null ? [] :
    [
        .. from phase in values.GroupBy(value => value.Phase!)
           let seconds = phase.Key == "peak" ? phases.PeakSeconds : phase.Max(value => value.TimeSeconds)
           where seconds is not null
           orderby Math.Round(seconds.Value), phase.Key == "peak"
           select new Row(phase.Key, seconds.Value, [.. phase]),
    ];

    private static Table Of(List<Row> rows, IEnumerable<string?> notes, StudyResult result)
    {
        var clock = result.Clock();
        var measured = result.Recording.Leads.Select(lead => lead.Lead.Name)
            .Where(lead => rows.Exists(row => row.Value(Codes.StLevel, lead) is not null))
            .ToList();
        var leads = measured
            .OrderByDescending(lead => rows.Max(row => Math.Abs(row.Value(Codes.StLevel, lead) ?? 0)))
            .Take(MaxLeads)
            .OrderBy(Wording.PlaceOfLead).ThenBy(measured.IndexOf);
        List<(string Heading, Func<Row, string> Cell)> columns =
        [
            ("Stage", row => Title(row.Phase, clock)),
            ("Time", row => clock.Describe(row.Seconds)),
            .. Columns.Select(column => Column(column.Heading, row => Text(row.Value(column.Code), column.Format))),
            ("BP mmHg", Pressure),
            .. leads.Select(lead =>
                Column(lead, row => row.Value(Codes.StLevel, lead) is { } level ? StText.Level(level) : "")),
        ];
        columns.RemoveAll(column => rows.TrueForAll(row => column.Cell(row) == ""));

        var onSt = "ST is against the PQ level, elevation positive; an empty cell could not be measured.";
        var onLeads = Invariant($"These are the {MaxLeads} of {measured.Count} leads with the largest ST levels.");
        return new Table(
            measured.Count == 0 ? "Stages" : $"Stages, with the ST level of each lead ({StText.Unit})",
            columns.ConvertAll(column => column.Heading),
            rows.ConvertAll(row => columns.ConvertAll(column => column.Cell(row))))
        {
            Note = Wording.Join(
                " ", [measured.Count > 0 ? onSt : null, measured.Count > MaxLeads ? onLeads : null, .. notes]),
        };
    }

    private static (string, Func<Row, string>) Column(string heading, Func<Row, string> cell) => (heading, cell);

    /// <summary>The minute of "recovery-1min" is left to the column of times.</summary>
    private static string Title(string phase, TestClock clock) => Wording.Capitalised(phase.Split('-') switch
    {
        ["exercise", ..] => clock.StressName,
        ["recovery", ..] => "recovery",
        ["rest"] when clock.Parts is not [{ Name: "rest" }, ..] => "start",
        var words => string.Join(' ', words),
    });

    private static string Pressure(Row row) => row.Value(Codes.SystolicPressure) is { } systolic
        ? Wording.Join("/", Text(systolic, "0"), Text(row.Value(Codes.DiastolicPressure), "0"))
        : "";

    private static string Text(double? value, string format) =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "";

    private sealed record Row(string Phase, double Seconds, List<Measurement> Values)
    {
        public double? Value(Code code, string? lead = null) =>
            Values.Find(value => value.Code == code && (lead is null || value.Lead == lead))?.Value;
    }
}
