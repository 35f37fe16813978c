using System.Globalization;
using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.Exercise;

/// <summary>Workload, heart rate and pressure at each checkpoint, as a table and as coded measurements.</summary>
internal sealed class StageTable
{
    /// <summary>A reading counts for a minute of the test if it was taken within this time of it.</summary>
    private const double PressureReachSeconds = 30;

    /// <summary>The cuff is seldom read at the peak itself; the last reading of the last stage stands for it.</summary>
    private const double PressureBeforePeakSeconds = 120;

    private static readonly Column[] Columns =
    [
        new("treadmill-speed", "Speed", "km/h", "km/h", "0.0", Codes.TreadmillSpeed,
            row => row.Load?.Stage.SpeedKmPerHour),
        new("treadmill-grade", "Grade", "%", "%", "0.#", Codes.TreadmillGrade, row => row.Load?.Stage.GradePercent),
        new("ergometer-power", "Power", "W", "W", "0", Codes.ErgometerPower, row => row.Load?.Stage.PowerWatts),
        new("workload", "Workload", "[MET]", "METs", "0.0", Codes.Workload, row => row.Load?.Stage.Mets),
        new("heart-rate", "Heart rate", "/min", "/min", "0", Codes.HeartRate, row => row.BeatsPerMinute),
        new("systolic-pressure", "Systolic pressure", "mm[Hg]", "mmHg", "0", Codes.SystolicPressure,
            row => row.Pressure?.SystolicMmHg),
        new("diastolic-pressure", "Diastolic pressure", "mm[Hg]", "mmHg", "0", Codes.DiastolicPressure,
            row => row.Pressure?.DiastolicMmHg),
        new("double-product", "Double product", "mm[Hg]/min", "mmHg/min", "0", Codes.DoubleProduct,
            row => Math.Round(row.BeatsPerMinute) * row.Pressure?.SystolicMmHg),
    ];

    private readonly ClinicalData clinical;
    private readonly Timeline timeline;
    private readonly List<Row> rows;

    public StageTable(AnalysisContext context, Timeline timeline, RateResponse rates)
    {
        (clinical, this.timeline) = (context.Clinical, timeline);

        // The rate can peak after the load has been eased, so the peak gets the highest load of the test.
        var hardest = timeline.Checkpoints.Select(LoadAt).OfType<Workload>().Reverse()
            .MaxBy(load => (load.Stage.Mets, load.Stage.PowerWatts));
        rows = [.. timeline.Checkpoints.Select(at =>
            new Row(at, rates.At(at), at.Phase == "peak" ? hardest : LoadAt(at), PressureAt(at)))];
    }

    /// <summary>All but the heart rates, which <see cref="RateResponse"/> gives.</summary>
    public IEnumerable<Measurement> Measurements() =>
        from row in rows
        from column in Columns
        where column.Code != Codes.HeartRate && column.Value(row) is not null
        select new Measurement(column.Id, column.Name, column.Value(row)!.Value, column.Unit)
        {
            Code = column.Code,
            Phase = row.At.Phase,
            TimeSeconds = row.At.TimeSeconds,
            Prominence = row.At.Phase == "peak" && IsKey(column) ? Prominence.Key : Prominence.Tabulated,
        };

    /// <summary>The number of the last stage, if the protocol numbers them.</summary>
    public IEnumerable<Measurement> LastStage() =>
        rows.LastOrDefault(row => row.At.Stage is not null)?.At.Stage!.Number is { } number
            ? [new("last-stage", "Last stage", number, "1") { Prominence = Prominence.DataOnly }]
            : [];

    public Table Table()
    {
        var known = Columns.Where(column => rows.Any(row => column.Value(row) is not null)).ToList();
        string[] notes =
        [
            "A stage's values are those at its end.",
            .. timeline.AreStagesDerived
                ? ["No stages were stated: these assume 3 minutes each from the rise in heart rate."]
                : Array.Empty<string>(),
            .. rows.SelectMany(row => row.Load?.Sources ?? []).Distinct(),
        ];
        return new Table(
            "Stages",
            ["Stage", "Time",
                .. known.Select(column => $"{column.Name.Replace(" pressure", "")} ({column.UnitText})")],
            [.. rows.Select(row => (string[])
            [
                row.At.Title,
                timeline.Describe(row.At.TimeSeconds),
                .. known.Select(
                    column => column.Value(row)?.ToString(column.Format, CultureInfo.InvariantCulture) ?? ""),
            ])])
        {
            ShowsCourseOfTest = true,
            Note = string.Join(' ', notes),
        };
    }

    /// <summary>A workload from derived stages stays beside the note that says so.</summary>
    private bool IsKey(Column column) =>
        column.Id is "systolic-pressure" or "ergometer-power"
        || (column.Id == "workload" && !timeline.AreStagesDerived);

    private Workload? LoadAt(Checkpoint at) =>
        at.Stage is null || Stressors.Of(clinical) != Stressor.Exercise ? null : Workload.Of(at.Stage, clinical);

    private BloodPressure? PressureAt(Checkpoint at)
    {
        var (time, start, end) = (at.TimeSeconds, timeline.Phases.ExerciseStartSeconds, timeline.ExerciseEndSeconds);
        var nextStage =
            clinical.Stages.FirstOrDefault(stage => stage.StartSeconds > at.Stage?.StartSeconds)?.StartSeconds;
        var readings = at switch
        {
            { Kind: StageKind.Rest } => clinical.Pressures.Where(reading => reading.TimeSeconds <= start),
            { Phase: "peak" } => Between(Math.Max(start, time - PressureBeforePeakSeconds), end + PressureReachSeconds),
            { Stage: { } stage } => Between(stage.StartSeconds, nextStage ?? time + 1),
            _ => Between(time - PressureReachSeconds, time + PressureReachSeconds),
        };
        return readings.MinBy(reading => Math.Abs(reading.TimeSeconds - time));
    }

    /// <summary>A reading on a boundary belongs to the stage that ends there.</summary>
    private IEnumerable<BloodPressure> Between(double fromSeconds, double toSeconds) =>
        clinical.Pressures.Where(reading => reading.TimeSeconds > fromSeconds && reading.TimeSeconds <= toSeconds);

    private sealed record Row(Checkpoint At, double BeatsPerMinute, Workload? Load, BloodPressure? Pressure);

    private sealed record Column(
        string Id, string Name, string Unit, string UnitText, string Format, Code Code, Func<Row, double?> Value);
}
