using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Plugins.Arrhythmia;

/// <summary>What the report says and shows of one kind of episode.</summary>
internal sealed class GroupReport(EpisodeGroup group, TestTimes times)
{
    /// <summary>The host's strip is 10 s long, so this leaves 3 s of the rhythm before the onset.</summary>
    private const double StripCentreAfterOnsetSeconds = 2;

    /// <summary>A longer pause does not fit on a strip with the beats on both sides of it.</summary>
    private const double LongestWholePauseSeconds = 9.5;

    private const string Sustained = "sustained";
    private const string NonSustained = "non-sustained";
    private const string FromStart = "from-start";
    private const string New = "new";

    private readonly RhythmEpisode worst = group.Worst;

    /// <summary>The kind with what qualifies it, such as "sustained ventricular tachycardia".</summary>
    public string Name => Value switch
    {
        Sustained or NonSustained or New => $"{Value} {Words.Name(group.Kind)}",
        FromStart => $"{Words.Name(group.Kind)} from the start",
        _ when group.IsSuspect => "wide-complex tachycardia (VT not excluded)",
        _ => Words.Name(group.Kind),
    };

    /// <summary>Such as "35 s at 185/min, starting at 8:55 of exercise".</summary>
    public string WorstEpisode
    {
        get
        {
            var length = (group.IsWorstCutOff ? "at least " : "") + TestClock.Length(worst.DurationSeconds);
            var rate = worst.BeatsPerMinute is { } beatsPerMinute ? Invariant($" at {beatsPerMinute:0}/min") : "";
            return $"{length}{rate}, starting {times.When(worst.StartSeconds)}";
        }
    }

    /// <summary>A rhythm that the patient came with is no alert, but a test in it is not normal either.</summary>
    public string? Limitation => Value == FromStart ? $"{Words.Capitalised(Name)} hides the sinus rhythm." : null;

    private string Value => group.Kind switch
    {
        EpisodeKind.VentricularTachycardia when group.IsSustained => Sustained,
        EpisodeKind.VentricularTachycardia when !group.IsWorstCutOff => NonSustained,
        EpisodeKind.AtrialFibrillation or EpisodeKind.Paced => group.IsFromStart ? FromStart : New,
        _ => "present",
    };

    /// <summary>From DICOM's CID 3230 and 3234. The other kinds get the host's private codes.</summary>
    private Code? ValueCode => group.Kind switch
    {
        EpisodeKind.VentricularTachycardia when Value == NonSustained =>
            new("66657009", "SCT", "Non-sustained ventricular tachycardia"),
        EpisodeKind.VentricularTachycardia => new("25569003", "SCT", "Ventricular tachycardia"),
        EpisodeKind.SupraventricularTachycardia => new("6456007", "SCT", "Supraventricular Tachycardia"),
        EpisodeKind.AtrialFibrillation => new("49436004", "SCT", "Atrial Fibrillation"),
        EpisodeKind.Bigeminy => new("11157007", "SCT", "Ventricular bigeminy"),
        _ => null,
    };

    public Finding Finding()
    {
        var count = group.WorstFirst.Count;
        var which = count == 1 ? "1 episode of" : Invariant($"{count} episodes, the worst of");
        var beats = worst.Beats > 0 ? $"{Words.Counted(worst.Beats, "beat")} in " : "";
        var text = $"{Words.Capitalised(Name)}: {which} {beats}{WorstEpisode}.{Remark()}";
        var title = group.IsSuspect ? "Wide-complex tachycardia" : Words.Title(group.Kind);
        return new Finding(Words.Id(group.Kind), title, Value, text)
        {
            IsAbnormal = true,
            Severity = group.Severity,
            ValueCode = ValueCode,
            TimeSeconds = worst.StartSeconds,
        };
    }

    public Moment Moment()
    {
        var isShownWhole = group.Kind == EpisodeKind.Pause && worst.DurationSeconds <= LongestWholePauseSeconds;
        var middleSeconds = worst.DurationSeconds / 2;
        var afterSeconds = isShownWhole ? middleSeconds : Math.Min(middleSeconds, StripCentreAfterOnsetSeconds);
        return new Moment(Words.Capitalised(Name), worst.StartSeconds + afterSeconds);
    }

    private string Remark() => group.Kind switch
    {
        EpisodeKind.VentricularTachycardia when !group.IsSustained && group.IsSustainedAcrossArtefacts =>
            " It goes on after a stretch marked as artefact, and spans 30 s or more with it.",
        EpisodeKind.VentricularTachycardia when !group.IsSustained && group.IsWorstCutOff =>
            " Its start or its end was not seen, so it may have lasted 30 s or more.",
        EpisodeKind.WideComplex when group.IsSuspect =>
            " It may be a bundle branch block, but ventricular tachycardia is not excluded.",
        EpisodeKind.WideComplex => " It may be a bundle branch block that comes and goes.",
        _ when Value == New && group.FirstSeconds < worst.StartSeconds =>
            $" The first starts {times.When(group.FirstSeconds)}.",
        _ => "",
    };
}
