using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;

namespace EcgPacs.Sdk;

/// <summary>What a result must be like before any report is made from it.</summary>
internal static partial class ResultRules
{
    private const int MaxMeasurements = 10_000;
    private const int MaxFindings = 100;
    private const int MaxNotes = 100;
    private const int MaxTables = 20;
    private const int MaxColumns = 20;
    private const int MaxTableRows = 500;
    private const int MaxCharts = 20;
    private const int MaxPanels = 64;
    private const int MaxMarks = 50;
    private const int MaxSeries = 20_000;
    private const int MaxChartPoints = 500_000;
    private const int MaxMoments = 12;
    private const int MaxIdLength = 64;
    private const int MaxNameLength = 200;
    private const int MaxTextLength = 2_000;
    private const int MaxCodeLength = 64;
    private const int MaxSchemeLength = 16;

    /// <summary>The largest number that the 16 characters of HL7's NM, which has no exponent, hold with ease.</summary>
    private const double MaxMagnitude = 1e12;

    /// <exception cref="InvalidDataException">A rule is broken; the message says which.</exception>
    public static void Check(AnalysisResult? result, Recording recording)
    {
        Require(result is not null, "the plugin returned null");
        CheckText(result.Summary, MaxTextLength, "the summary");
        Require(!string.IsNullOrWhiteSpace(result.Summary), "the summary is empty");
        CheckText(result.Limitation ?? "", MaxTextLength, "the limitation");
        Require(result.Limitation?.Trim() != "", "the limitation is empty");
        CheckEach(result.Measurements, MaxMeasurements, "measurements", item => CheckMeasurement(item, recording));
        CheckEach(result.Findings, MaxFindings, "findings", CheckFinding);
        CheckEach(result.Tables, MaxTables, "tables", CheckTable);
        CheckEach(result.Charts, MaxCharts, "charts", CheckChart);
        CheckEach(result.Notes, MaxNotes, "notes", note => CheckText(note, MaxTextLength, "a note"));
        CheckEach(result.Moments, MaxMoments, "moments", CheckMoment);
        Require(
            result.StPoint is null or ({ AfterJMs: >= 40 and <= 120, FastAfterJMs: >= 40 and <= 120 }
                and { FastAboveBeatsPerMinute: >= 0 and <= 300 }),
            "the ST point must lie 40 to 120 ms after J, and its rate from 0 to 300");
        CheckUnique(result.Measurements.Select(item => $"measurement {item.Id} {item.Lead} {item.Phase}"));
        CheckUnique(result.Findings.Select(item => $"finding {item.Id}"));

        var series = result.Charts.SelectMany(chart => chart.Panels).SelectMany(panel => panel.Series).ToList();
        Require(series.Count <= MaxSeries, $"the charts have more than {MaxSeries} series");
        Require(
            series.Sum(one => (long)one.X.Count) <= MaxChartPoints,
            $"the charts have more than {MaxChartPoints} points");
    }

    /// <summary>Whether a text is lower-case words or numbers joined by hyphens.</summary>
    public static bool IsId([NotNullWhen(true)] string? text) =>
        text is { Length: <= MaxIdLength } && IdPattern().IsMatch(text);

    private static void CheckMeasurement(Measurement measurement, Recording recording)
    {
        CheckId(measurement.Id, "the measurement id");
        var what = $"measurement {measurement.Id}";
        CheckName(measurement.Name, what);
        CheckUnit(measurement.Unit, what);
        CheckCode(measurement.Code, what);
        CheckNumbers(
            what, measurement.Value, measurement.TimeSeconds, measurement.Uncertainty, measurement.NormalLow,
            measurement.NormalHigh);
        Require(measurement.Uncertainty is not < 0, $"{what} has a negative uncertainty");
        Require(Enum.IsDefined(measurement.Prominence), $"{what} has an unknown prominence");
        Require(
            measurement.Lead is null || recording.IndexOfLead(measurement.Lead) is not null,
            $"{what} names the lead \"{Shorten(measurement.Lead)}\", which the recording does not have");
        if (measurement.Phase is not null)
        {
            CheckId(measurement.Phase, $"the phase of {what}");
        }

        if (measurement.Code is { } code && Codes.Units.TryGetValue(code, out var unit))
        {
            Require(
                measurement.Unit == unit, $"{what} has the code for {code.Meaning}, so its unit must be \"{unit}\"");
        }
    }

    private static void CheckFinding(Finding finding)
    {
        CheckId(finding.Id, "the finding id");
        var what = $"finding {finding.Id}";
        CheckId(finding.Value, $"the value of {what}");
        CheckName(finding.Name, what);
        CheckText(finding.Text, MaxTextLength, $"the text of {what}");
        CheckCode(finding.Code, what);
        CheckCode(finding.ValueCode, what);
        CheckNumbers(what, finding.TimeSeconds);
        Require(Enum.IsDefined(finding.Severity ?? Severity.None), $"{what} has an unknown severity");
        Require(
            finding.Code != Codes.EcgFinding
            || finding.Value is Verdicts.Positive or Verdicts.Negative or Verdicts.Equivocal or Verdicts.NonDiagnostic,
            $"{what} has the code for an ECG finding, so its value must be a verdict");
    }

    private static void CheckTable(Table table)
    {
        CheckName(table.Title, "a table");
        var what = $"table \"{table.Title}\"";
        CheckText(table.Note ?? "", MaxTextLength, $"the note of {what}");
        CheckEach(table.Columns, MaxColumns, $"columns in {what}", text =>
            CheckText(text, MaxNameLength, $"a heading of {what}"));
        Require(table.Columns.Count > 0, $"{what} has no columns");
        CheckEach(table.Rows, MaxTableRows, $"rows in {what}", row =>
        {
            Require(row.Count == table.Columns.Count, $"a row of {what} does not have one text for each column");
            CheckEach(row, MaxColumns, $"cells in {what}", text => CheckText(text, MaxNameLength, $"a cell of {what}"));
        });
    }

    private static void CheckChart(Chart chart)
    {
        CheckName(chart.Title, "a chart");
        var what = $"chart \"{chart.Title}\"";
        CheckText(chart.Note ?? "", MaxTextLength, $"the note of {what}");
        CheckEach([chart.X, chart.Y], 2, $"axes of {what}", axis => CheckAxis(axis, $"an axis of {what}"));
        CheckEach(chart.Panels, MaxPanels, $"panels in {what}", panel =>
        {
            CheckText(panel.Title, MaxNameLength, $"a panel title of {what}");
            CheckText(panel.Note ?? "", MaxNameLength, $"a panel note of {what}");
            CheckEach(panel.Series, MaxSeries, $"series in {what}", series =>
                CheckSeries(series, $"a series of {what}"));
        });
        Require(chart.Panels.Count > 0, $"{what} has no panels");
    }

    private static void CheckAxis(Axis axis, string what)
    {
        CheckText(axis.Label, MaxNameLength, $"the label of {what}");
        CheckUnit(axis.Unit, what);
        CheckNumbers(what, axis.Minimum, axis.Maximum);
        CheckEach(axis.Marks, MaxMarks, $"marks on {what}", mark =>
        {
            CheckText(mark.Label, MaxNameLength, $"a mark on {what}");
            CheckNumbers(what, mark.Value, mark.To);
        });
    }

    private static void CheckSeries(Series series, string what)
    {
        CheckText(series.Name, MaxNameLength, $"the name of {what}");
        Require(Enum.IsDefined(series.Style), $"{what} has an unknown style");
        Require(
            series.X is not null && series.X.Count == series.Y?.Count,
            $"{what} does not have as many X as Y values");
        Require(series.X.Count <= MaxChartPoints, $"{what} has more than {MaxChartPoints} points");
        Require(
            series.X.All(IsReportable) && series.Y.All(IsReportable),
            $"{what} has a value that is NaN, infinite or over 1e12");
    }

    private static void CheckMoment(Moment moment)
    {
        CheckName(moment.Title, "a moment");
        CheckNumbers($"moment \"{moment.Title}\"", moment.TimeSeconds);
    }

    private static void CheckCode(Code? code, string what) => Require(
        code is null
        || (IsCodeText(code.Value, MaxCodeLength) && IsCodeText(code.Scheme, MaxSchemeLength)
            && IsCodeText(code.Meaning, MaxCodeLength)),
        $"a code of {what} has a part that is empty or too long, or holds a backslash or a control character");

    private static bool IsCodeText(string? text, int maxLength) =>
        !string.IsNullOrWhiteSpace(text) && text.Length <= maxLength && !text.Any(c => c == '\\' || char.IsControl(c));

    private static void CheckUnit(string? unit, string what) =>
        Require(Ucum.IsKnown(unit), $"{what} has the unit \"{Shorten(unit)}\", which is not a known UCUM unit");

    private static void CheckNumbers(string what, params ReadOnlySpan<double?> numbers)
    {
        foreach (var number in numbers)
        {
            Require(IsReportable(number ?? 0), $"{what} has a number that is NaN, infinite or over 1e12");
        }
    }

    private static bool IsReportable(double number) => Math.Abs(number) <= MaxMagnitude;

    private static void CheckId(string? id, string what) => Require(
        IsId(id),
        $"{what} \"{Shorten(id)}\" is not lower-case words joined by hyphens, {MaxIdLength} characters at most");

    private static void CheckName(string? name, string what)
    {
        Require(!string.IsNullOrWhiteSpace(name), $"{what} has no name");
        CheckText(name, MaxNameLength, $"the name of {what}");
    }

    private static void CheckText(string? text, int maxLength, string what) =>
        Require(text?.Length <= maxLength, $"{what} is null or longer than {maxLength} characters");

    private static void CheckEach<T>(IReadOnlyList<T>? items, int maxCount, string what, Action<T> check)
    {
        Require(items is not null, $"the list of {what} is null");
        Require(items.Count <= maxCount, $"there are more than {maxCount} {what}");
        foreach (var item in items)
        {
            Require(item is not null, $"one of the {what} is null");
            check(item);
        }
    }

    private static void CheckUnique(IEnumerable<string> keys)
    {
        var seen = new HashSet<string>();
        var repeated = keys.FirstOrDefault(key => !seen.Add(key));
        Require(repeated is null, $"{repeated?.TrimEnd()} is there twice");
    }

    private static string? Shorten(string? text) => text?.Length > MaxIdLength ? text[..MaxIdLength] + "…" : text;

    private static void Require([DoesNotReturnIf(false)] bool condition, string problem)
    {
        if (!condition)
        {
            throw new InvalidDataException($"The result was refused: {problem}.");
        }
    }

    [GeneratedRegex(@"\A[a-z0-9]+(-[a-z0-9]+)*\z")]
    private static partial Regex IdPattern();
}
