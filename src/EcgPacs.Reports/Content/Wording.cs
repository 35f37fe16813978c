using System.Globalization;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>The sentences and names that the formats and the console share.</summary>
public static class Wording
{
    public const string Product = "EcgPacs";
    public const string Notice = "EcgPacs is not a certified medical device.";
    internal const string Exercise = "Exercise";

    public static string ProductVersion { get; } = typeof(Wording).Assembly.GetName().Version!.ToString(3);

    public static bool IsExerciseTest(StudyResult result) =>
        result.Rhythm.Phases is not null || result.Clinical.Stages.Any(stage => stage.Kind != StageKind.Rest);

    internal static bool IsDrugTest(StudyResult result) => Stressors.Of(result.Clinical) != Stressor.Exercise;

    internal static string StressName(StudyResult result) => IsDrugTest(result) ? "Stress" : Exercise;

    internal static string Title(StudyResult result) =>
        IsExerciseTest(result) ? $"{StressName(result)} ECG report" : "ECG report";

    internal static string Status(Report report) => report.Signature switch
    {
        null => "preliminary",
        { IsAmendment: true } => "amended",
        _ => "signed",
    };

    internal static string Review(Report report) => report.Signature is { } signed
        ? $"{(signed.IsAmendment ? "Amended and signed" : "Signed")} by {SpokenName(signed.PhysicianName)} "
            + $"on {Time(signed.SignedAt)}."
        : "Preliminary: not reviewed by a physician.";

    /// <summary>A plugin's summary, or why it has none.</summary>
    public static string Outcome(Analysis analysis) => analysis.Status switch
    {
        AnalysisStatus.Completed => analysis.Result?.Summary ?? "",
        AnalysisStatus.NotApplicable => $"Not applicable. {Sentence(analysis.Reason)}".TrimEnd(),
        _ => $"Failed. {Sentence(analysis.Reason)}".TrimEnd(),
    };

    internal static string Marked(string name, PluginDescription plugin) =>
        plugin.IsInvestigational ? $"{name} (investigational)" : name;

    internal static string Statement(Finding finding) => $"{finding.Name}: {finding.Value}. {finding.Text}".TrimEnd();

    /// <summary>The same, or the finding's text alone if that holds its name.</summary>
    internal static string Standalone(Finding finding) =>
        finding.Text.Contains(finding.Name, StringComparison.OrdinalIgnoreCase) ? finding.Text : Statement(finding);

    /// <summary>Such as "12 leads, 500 Hz, 15:00 min".</summary>
    public static string Recording(StudyResult result)
    {
        var recording = result.Recording;
        return Join(
            ", ",
            Count(recording.Leads.Count, "lead"),
            Invariant($"{recording.SamplingRateHz:0.#} Hz"),
            recording.DurationSeconds < 60
                ? Invariant($"{recording.DurationSeconds:0.#} s")
                : $"{Quantities.Clock(recording.DurationSeconds)} min",
            recording.Segments.Count > 1 ? Count(recording.Segments.Count, "part") : null);
    }

    /// <summary>A key that sorts the standard leads into their usual order, and all others after them.</summary>
    public static int PlaceOfLead(string name) => Lead.StandardNames.TakeWhile(other => other != name).Count();

    internal static string Count(int number, string noun) => Invariant($"{number} {noun}{(number == 1 ? "" : "s")}");

    /// <summary>The report in a few lines of plain text.</summary>
    internal static IEnumerable<string> Summary(Report report)
    {
        var result = report.Result;
        var synopsis = report.Synopsis;
        return
        [
            $"{synopsis.Assessment.Headline}. {Review(report)}",
            .. synopsis.Lines.Select(line => line.ToString()),
            .. result.Clinical.Protocol is { } protocol ? [Sentence($"Protocol: {protocol}")] : Array.Empty<string>(),
            .. result.AllWarnings().Select(warning => $"Warning: {warning}"),
            .. result.Analyses.Select(
                analysis => $"{Marked(analysis.Plugin.Name, analysis.Plugin)}: {report.Signature.OutcomeOf(analysis)}"),
            Notice,
        ];
    }

    /// <summary>"Sample, Alex", with the name's other scripts in brackets.</summary>
    public static string ListedName(string? name) =>
        Names(name, part => Join(", ", part[0], Join(" ", part[3], part[1], part[2]), part[4]));

    /// <summary>"Dr Alex Sample".</summary>
    public static string SpokenName(string? name) =>
        Names(name, part => Join(", ", Join(" ", part[3], part[1], part[2], part[0]), part[4]));

    public static string? Date(DateOnly? date) => date?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static string? Time(DateTime? time) => time?.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static string Time(DateTimeOffset time) =>
        Invariant($"{time:yyyy-MM-dd HH:mm} UTC") + (time.Offset == TimeSpan.Zero ? "" : Invariant($"{time:zzz}"));

    internal static string? SexLetter(Sex? sex) => sex switch { Sex.Female => "F", Sex.Male => "M", _ => null };

    public static string Sentence(string? text) =>
        text?.Trim() is { Length: > 0 } words ? Capitalised(words) + (words[^1] is '.' or '!' or '?' ? "" : ".") : "";

    public static string Capitalised(string text) =>
        text is [var first, ..] ? char.ToUpperInvariant(first) + text[1..] : "";

    /// <summary>Joins the parts that are not blank.</summary>
    public static string Join(string separator, params IEnumerable<string?> parts) =>
        string.Join(separator, parts.Where(part => !string.IsNullOrWhiteSpace(part)));

    private static string Names(string? name, Func<string[], string> arrange)
    {
        var scripts = (name ?? "").Split('=')
            .Select(script => arrange((script + "^^^^").Split('^', StringSplitOptions.TrimEntries)))
            .Where(script => script != "");
        return string.Join(" ", scripts.Select((script, index) => index == 0 ? script : $"({script})"));
    }
}
