using System.Text.RegularExpressions;
using EcgPacs.Sdk;

namespace EcgPacs.Formats;

/// <summary>Makes a list of stages from the marks that a device set.</summary>
internal static partial class StageList
{
    /// <summary>The stage that a note such as "Stage 2" or "Recovery" starts; null if it says anything more.</summary>
    public static Stage? FromNote(double timeSeconds, string? note)
    {
        var match = Note().Match(note?.Trim() ?? "");
        var kind = match.Groups["rest"].Success ? StageKind.Rest
            : match.Groups["recovery"].Success ? StageKind.Recovery
            : StageKind.Exercise;
        return match.Success
            ? new Stage(timeSeconds, kind) { Number = (int?)Plausible.Number(match.Groups["number"].Value) }
            : null;
    }

    /// <summary>The marks in time order, without those that only repeat the stage in force.</summary>
    public static List<Stage> Merge(IEnumerable<Stage> marks)
    {
        var stages = new List<Stage>();
        foreach (var mark in marks.OrderBy(mark => mark.StartSeconds))
        {
            // Devices also call lying or sitting after the exercise "rest".
            var stage = mark.Kind == StageKind.Rest && stages is [.., { Kind: not StageKind.Rest }]
                ? mark with { Kind = StageKind.Recovery }
                : mark;
            if (stages is not [.., var last] || !Repeats(stage, last))
            {
                stages.Add(stage);
            }
        }

        return stages;
    }

    private static bool Repeats(Stage stage, Stage last) => last == new Stage(last.StartSeconds, stage.Kind)
    {
        Number = stage.Number ?? last.Number,
        SpeedKmPerHour = stage.SpeedKmPerHour ?? last.SpeedKmPerHour,
        GradePercent = stage.GradePercent ?? last.GradePercent,
        PowerWatts = stage.PowerWatts ?? last.PowerWatts,
        Mets = stage.Mets ?? last.Mets,
    };

    [GeneratedRegex(
        "^((?<rest>rest|pre-?test)|(?<recovery>recovery)|exercise|(exercise )?stage ?(?<number>[1-9][0-9]?))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Note();
}
