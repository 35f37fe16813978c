using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>
/// The protocol, stages and pressures of a CardioSoft export. Durations give the stages, and the trend their loads.
/// </summary>
internal sealed class CardioSoftCourse
{
    private const int MaxStages = 1000;

    private readonly List<XmlPart> phases;
    private readonly List<(double Seconds, XmlPart Entry)> trend;
    private readonly HashSet<string> warnings = [];

    public CardioSoftCourse(XmlPart root)
    {
        phases = [.. root.All("Protocol/Phase")];
        trend = TrendOf(root);
        if (phases.Count + root.All("Protocol/Phase/Stage").Count() > MaxStages)
        {
            throw new InvalidDataException(FormattableString.Invariant($"The protocol has over {MaxStages} stages."));
        }
    }

    /// <summary>When the last phase ends.</summary>
    public double EndSeconds => phases.Sum(phase => DurationOf(phase) ?? 0);

    /// <summary>What <see cref="Read"/> had to leave out.</summary>
    public IEnumerable<string> Warnings => warnings;

    /// <summary>The entries that have a time, in its order.</summary>
    public static List<(double Seconds, XmlPart Entry)> TrendOf(XmlPart root) =>
    [
        .. from entry in root.All("TrendData/TrendEntry")
           let seconds = entry["EntryTime"].Seconds()
           where seconds is not null
           orderby seconds
           select (seconds.Value, entry),
    ];

    public ClinicalData Read()
    {
        var exercise = ExerciseIndex();
        var names = phases.Skip(exercise ?? 0).Concat(phases).Select(phase => phase["ProtocolName"]?.Text);
        return new ClinicalData
        {
            Protocol = StressProtocols.UsualName(names.FirstOrDefault(name => name is not null)),
            Stages = StageList.Merge(Stages(exercise)),
            Pressures = [.. Pressures()],
        };
    }

    private static double? DurationOf(XmlPart phase) => phase["PhaseDuration"].Seconds()
        ?? (phase["Stage"] is null ? null : phase.All("Stage").Sum(stage => stage["StageDuration"].Seconds()));

    private static bool IsNamed(XmlPart phase, string name) =>
        name.Equals(phase["PhaseName"]?.Text, StringComparison.OrdinalIgnoreCase);

    /// <summary>Names vary by language, and "Rest" means recovery. Null if nothing shows which it is.</summary>
    private int? ExerciseIndex()
    {
        var named = phases.FindIndex(phase => IsNamed(phase, "Exercise"));
        var recovery = phases.FindIndex(phase => IsNamed(phase, "Recovery"));
        if (named >= 0)
        {
            return named;
        }

        if (recovery > 0)
        {
            return IsNamed(phases[recovery - 1], "Pretest") ? recovery : recovery - 1;
        }

        var isUsualOrder = phases.Count is 0 or 3 || (phases.Count < 3 && IsNamed(phases[0], "Pretest"));
        return isUsualOrder ? 1 : HeaviestPhase();
    }

    /// <summary>The one phase that ends at a higher load than all others.</summary>
    private int? HeaviestPhase()
    {
        var loads = new List<double>();
        var end = 0.0;
        foreach (var phase in phases)
        {
            end += DurationOf(phase) ?? 0;
            var last = trend.FindLast(any => any.Seconds <= end).Entry;
            loads.Add(last?["Load"].Number() ?? last?["Speed"].Number() ?? 0);
        }

        var highest = loads.Max();
        return highest > 0 && loads.Count(load => load == highest) == 1 ? loads.IndexOf(highest) : null;
    }

    private List<Stage> Stages(int? exerciseIndex)
    {
        if (exerciseIndex is null)
        {
            warnings.Add("Nothing shows which phase of the protocol is exercise, so the stages were left out.");
            return [];
        }

        var stages = new List<Stage>();
        var start = 0.0;
        foreach (var (index, phase) in phases.Index())
        {
            if (DurationOf(phase) is not { } duration)
            {
                warnings.Add("A phase of the protocol has no duration, so the stages were left out.");
                return [];
            }

            var kind = index < exerciseIndex ? StageKind.Rest : StageKind.Recovery;
            var isExercise = IsNamed(phase, "Exercise") || (index == exerciseIndex && !IsNamed(phase, "Recovery"));
            stages.AddRange(StagesOf(phase, isExercise ? StageKind.Exercise : kind, start, start + duration));
            start += duration;
        }

        return stages;
    }

    private IEnumerable<Stage> StagesOf(XmlPart phase, StageKind kind, double start, double phaseEnd)
    {
        var durations = phase.All("Stage").Select(stage => stage["StageDuration"].Seconds()).ToList();
        var isDivided = durations.Count > 0 && !durations.Contains(null);
        foreach (var (index, duration) in (isDivided ? durations : [phaseEnd - start]).Index())
        {
            var end = Math.Min(phaseEnd, start + duration!.Value);
            if (end > start)
            {
                var number = isDivided && kind == StageKind.Exercise ? index + 1 : (int?)null;
                yield return WithLoad(new Stage(start, kind) { Number = number }, end);
            }

            start = end;
        }
    }

    /// <summary>The load lags, so the last entry counts. One on a boundary belongs to the stage that ends.</summary>
    private Stage WithLoad(Stage stage, double endSeconds)
    {
        if (trend.FindLast(any => any.Seconds > stage.StartSeconds && any.Seconds <= endSeconds).Entry is not { } last)
        {
            return stage;
        }

        // On a bicycle, Grade holds the pedals' rate.
        var grade = last["Grade"].Unit() is "%" or "PERCENT" ? last["Grade"].Number() : null;
        var watts = last["Load"].Unit() is "W" or "WATT" or "WATTS" ? last["Load"].Number() : Unknown(last["Load"]);
        var speed = last["Speed"].Unit() switch
        {
            "KMH" or "KPH" or "KMPH" or "KMPERHOUR" => last["Speed"].Number(),
            "MPH" or "MIH" or "MILESPERHOUR" => last["Speed"].Number() * CourseReader.KmPerMile,
            "RPM" => null,
            _ => Unknown(last["Speed"]),
        };

        // Under load, the 1 MET of rest says that the device did not compute any.
        var mets = last["Mets"].Number();
        return stage with
        {
            SpeedKmPerHour = ClinicalRanges.SpeedKmPerHour.Keep(speed),
            GradePercent = ClinicalRanges.GradePercent.Keep(grade),
            PowerWatts = ClinicalRanges.PowerWatts.Keep(watts),
            Mets = mets > 1 ? ClinicalRanges.Mets.Keep(mets) : null,
        };
    }

    private double? Unknown(XmlPart? load)
    {
        if (load.Number() > 0)
        {
            var unit = LeadNames.Clean(load!.Attribute("units"));
            warnings.Add($"The {load.Name.ToLowerInvariant()} is in the unknown unit \"{unit}\", and was left out.");
        }

        return null;
    }

    /// <summary>A reading that the very next entry repeats was taken once.</summary>
    private IEnumerable<BloodPressure> Pressures()
    {
        (double?, double?) previous = default;
        foreach (var (seconds, entry) in trend)
        {
            var systolic = MmHg(entry["SystolicBP"]);
            var diastolic = MmHg(entry["DiastolicBP"]);
            if (systolic is not null && (systolic, diastolic) != previous)
            {
                yield return new BloodPressure(seconds, systolic.Value, diastolic);
            }

            previous = (systolic, diastolic);
        }
    }

    private static double? MmHg(XmlPart? pressure) => Plausible.PressureMmHg(pressure.Unit() switch
    {
        "MMHG" or "" => pressure.Number(),
        "KPA" => pressure.Number() * CourseReader.MmHgPerKilopascal,
        _ => null,
    });
}
