using System.Globalization;
using System.Text.RegularExpressions;

namespace EcgPacs.Formats;

/// <summary>Finds the sampling rate and the gaps of a table in its column of times.</summary>
internal static partial class TimeColumn
{
    public const string RateAdvice = "Set the rate with --sampling-rate.";

    /// <summary>Rounded times make uneven steps, but only a lost row makes one nearly twice the mean.</summary>
    private const double GapInSteps = 1.9;

    /// <summary>An interval such as 0.00277778 s is written with six digits.</summary>
    private const double MaxRoundingError = 5e-6;

    private const double MinEpochMilliseconds = 1e11;

    private static readonly string[] ClockForms = [@"h\:m\:s\.FFFFFFF", @"h\:m\:s", @"m\:s\.FFFFFFF"];

    /// <summary>By its name alone; or, if it rises, by a word in its name or by its unit.</summary>
    public static bool IsTime(TableColumn column) => TimeName().IsMatch(column.Name)
        || (column.Rises && (TimeWord().IsMatch(column.Name) || TimeUnit.Seconds(column.Unit) is not null));

    public static bool IsRowNumber(TableColumn column) => RowNumberName().IsMatch(column.Name);

    /// <summary>
    /// The seconds that a time of day or an ISO 8601 date and time stands for; null for anything else.
    /// A date in another form is passed over, since its day and month cannot be told apart.
    /// </summary>
    public static double? ClockSeconds(string cell) =>
        !cell.Contains(':', StringComparison.Ordinal) ? null
        : TimeSpan.TryParseExact(
            LocalDate().Replace(cell, "").Trim('[', ']', ' ').Replace(',', '.'),
            ClockForms,
            CultureInfo.InvariantCulture,
            out var time)
            ? time.TotalSeconds
        : cell is [_, _, _, _, '-', ..]
        && DateTimeOffset.TryParse(cell, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? (date - DateTimeOffset.UnixEpoch).TotalSeconds
        : null;

    /// <summary>As <see cref="ClockSeconds(string)"/>, but a time of day counts on past midnight.</summary>
    public static double? ClockSeconds(string cell, double previousSeconds)
    {
        var seconds = ClockSeconds(cell);
        return previousSeconds - seconds > TimeSpan.SecondsPerDay / 2 ? seconds + TimeSpan.SecondsPerDay : seconds;
    }

    /// <summary>The rate, and the rows that follow a gap with the number of samples lost before each.</summary>
    /// <param name="unit">The column's unit; null if it states none.</param>
    public static (double RateHz, List<(int Row, double Lost)> Gaps) Analyse(List<double> times, string? unit)
    {
        var steps = times.Zip(times.Skip(1), (earlier, later) => later - earlier).ToList();
        var median = steps.Order().ElementAtOrDefault(steps.Count / 2);
        if (!(median is > 0 and < double.PositiveInfinity) || steps.Exists(step => step <= 0))
        {
            throw new InvalidDataException(
                $"The times do not rise from row to row, so they give no sampling rate. {RateAdvice}");
        }

        var gapStep = GapInSteps * steps.Where(step => step <= 3 * median).Average();
        var regular = steps.FindAll(step => step < gapStep);
        var meanStep = regular.Average();
        var rateHz = 1 / (meanStep * (TimeUnit.Seconds(unit) ?? SecondsPerUnit(times[0], meanStep)));

        // The times at both ends may be rounded by half a step.
        var isWhole =
            Math.Abs(rateHz - Math.Round(rateHz))
            <= rateHz * Math.Max(MaxRoundingError, (regular.Max() - regular.Min()) / regular.Sum());
        return (
            isWhole ? Math.Round(rateHz) : Math.Round(rateHz, 6),
            [
                .. steps
                    .Index()
                    .Where(step => step.Item >= gapStep)
                    .Select(step => (step.Index + 1, Math.Round(step.Item / meanStep) - 1)),
            ]);
    }

    /// <summary>Of seconds, milli-, micro- and nanoseconds, only one makes a step that of a possible rate.</summary>
    private static double SecondsPerUnit(double firstTime, double step)
    {
        // Steps of 1 could as well count rows, unless they are too large for that and so count from 1970.
        if (step == 1 && firstTime < MinEpochMilliseconds)
        {
            throw new InvalidDataException($"The time column counts in ones and has no unit. {RateAdvice}");
        }

        return new[] { 1, 1e-3, 1e-6 }.FirstOrDefault(unit => step * unit * RecordingLimits.MinRateHz <= 1.001, 1e-9);
    }

    [GeneratedRegex(
        "^(t|[nm]?s|m?secs?|seconds|millisec(onds)?|min|zeit|temps|tiempo"
            + "|(elapsed|date)?[ _]?time([ _]?stamp)?|elapsed)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimeName();

    [GeneratedRegex("[0-9]{1,4}[./][0-9]{1,2}[./][0-9]{2,4}")]
    private static partial Regex LocalDate();

    [GeneratedRegex("time|zeit|epoch|unix", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeWord();

    [GeneratedRegex(
        "^(#|n|nr|no|id|idx|index|row|samples?([ _]?(#|no|nr|number|index))?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex RowNumberName();
}
