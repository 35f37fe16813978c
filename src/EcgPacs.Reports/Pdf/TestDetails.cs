using System.Globalization;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>What the device, the order or the user stated, and what the report was made from, as tables.</summary>
public static class TestDetails
{
    private const int MaxSources = 30;

    /// <summary>The tables under "Course of the test" in every layout.</summary>
    /// <param name="stages">The plugins' stage tables; with none, the stages are shown as they were stated.</param>
    internal static List<Table> Course(StudyResult result, List<Table> stages)
    {
        Table[] tables = [Clinical(result), .. stages.Count > 0 ? stages : Stated(result)];
        return [.. tables.Where(table => table.Rows.Count > 0)];
    }

    public static Table Clinical(StudyResult result)
    {
        var clinical = result.Clinical;
        return Facts(
            ("Phases", result.Rhythm.Phases is { } phases ? Phases(phases, result) : null),
            ("Height, weight", Wording.Join(", ", Number(clinical.HeightCm, " cm"), Number(clinical.WeightKg, " kg"))),
            ("Drugs", Wording.Join(", ", clinical.Drugs)),
            ("Beta blocker", clinical.TakesBetaBlocker switch { true => "Yes", false => "No", null => null }),
            ("Angina", clinical.Angina switch
            {
                Angina.None => "None",
                Angina.NonLimiting => "Present, not limiting",
                Angina.Limiting => "Stopped the test",
                _ => null,
            }),
            ("Symptoms", Wording.Join(", ", clinical.Symptoms)),
            ("Reason for stopping", clinical.ReasonForStopping),
            ("Recovery",
                clinical.IsRecoveryPassive switch { true => "Passive", false => "With a cool-down", null => null }));
    }

    /// <summary>The stages and pressures as they were stated, for when no plugin tabulated them.</summary>
    public static IEnumerable<Table> Stated(StudyResult result) => new Table[]
    {
        new("Stated stages", ["Stage", "Start", "Speed (km/h)", "Grade (%)", "Power (W)", "METs"],
        [
            .. result.Clinical.Stages.Select(stage => new[]
            {
                Invariant($"{(stage.Kind == StageKind.Exercise ? "Stage" : stage.Kind)} {stage.Number}"),
                TestClock.InRecording(stage.StartSeconds),
                Number(stage.SpeedKmPerHour), Number(stage.GradePercent), Number(stage.PowerWatts), Number(stage.Mets),
            }),
        ]),
        new("Blood pressure", ["Time", "Systolic (mmHg)", "Diastolic (mmHg)"],
        [
            .. result.Clinical.Pressures.Select(reading => new[]
            {
                reading.TimeSeconds < 0 ? "Before the recording" : result.Clock().Describe(reading.TimeSeconds),
                Number(reading.SystolicMmHg), Number(reading.DiastolicMmHg),
            }),
        ]),
    }.Select(WithoutEmptyColumns);

    public static Table Origin(Report report)
    {
        var (header, leads) = (report.Result.Header, report.Result.Recording.Leads.Select(lead => lead.Lead).ToList());
        var sources = header.Sources.Take(MaxSources)
            .Select(source => $"{source.Format} {source.SopInstanceUid ?? source.FileName}")
            .Append(
                header.Sources.Count > MaxSources ? Invariant($"and {header.Sources.Count - MaxSources} more") : null);
        return Facts(
            ("Software", $"{Wording.Product} {Wording.ProductVersion}"),
            ("Report", Invariant(
                $"Version {report.Version}, made on {Wording.Time(report.CreatedAt)}. {Wording.Review(report)}")),
            ("Document UID", report.Ids.PdfInstanceUid),
            ("Replaces", report.Predecessor?.PdfInstanceUid),
            ("Study UID", report.StudyInstanceUid),
            ("Device", header.Device),
            ("Recording",
                $"{Wording.Recording(report.Result)}; {Wording.Count(report.Result.Rhythm.Beats.Count, "beat")} found"),
            ("Leads", Wording.Join(", ", leads.Select(lead => lead.Name))),
            ("Device filters", Wording.Join("; ", leads.Select(Filters).Distinct())),
            ("Inputs", Wording.Join("\n", sources)));
    }

    public static Table Plugins(StudyResult result) => new("", ["Analysis", "Plugin", "Vendor", "Outcome", "Settings"],
    [
        .. result.Analyses.Select(analysis => new[]
        {
            analysis.Plugin.Name,
            $"{analysis.Plugin.Id} {analysis.Plugin.Version}",
            analysis.Plugin.Vendor,
            analysis.Status == AnalysisStatus.Completed ? "Completed" : Wording.Outcome(analysis),
            Wording.Join(", ", analysis.Settings.OrderBy(setting => setting.Key, StringComparer.Ordinal)
                .Where(setting => setting.Value != "").Select(setting => $"{setting.Key}={setting.Value}")),
        }),
    ]);

    private static string Phases(ExercisePhases phases, StudyResult result) => Wording.Join(
        ", ",
        $"{Wording.StressName(result)} from {TestClock.InRecording(phases.ExerciseStartSeconds)}",
        $"peak at {result.Clock().Describe(phases.PeakSeconds)}",
        result.Clock().Parts.FirstOrDefault(part => part.Name == "recovery") is { } recovery
            ? $"recovery from {TestClock.InRecording(recovery.StartSeconds)}"
            : "no recovery recorded")
        + (phases.IsFromStages ? " (from the stated stages)" : " (inferred from the heart rate)");

    private static Table WithoutEmptyColumns(Table table)
    {
        var kept =
            Enumerable.Range(0, table.Columns.Count).Where(column => table.Rows.Any(row => row[column] != "")).ToList();
        return new(table.Title, kept.ConvertAll(column => table.Columns[column]),
            [.. table.Rows.Select(row => kept.ConvertAll(column => row[column]))]);
    }

    private static string Filters(Lead lead) => Wording.Join(
        ", ", Number(lead.HighPassHz, " Hz high-pass", "0.###"), Number(lead.LowPassHz, " Hz low-pass"));

    private static string Number(double? value, string unit = "", string format = "0.#") =>
        value is { } number ? number.ToString(format, CultureInfo.InvariantCulture) + unit : "";

    private static Table Facts(params (string Label, string? Value)[] facts) => new("", ["", ""],
        [.. facts.Where(fact => !string.IsNullOrWhiteSpace(fact.Value))
            .Select(fact => new[] { fact.Label, fact.Value! })]);
}
