using System.Globalization;
using EcgPacs.Sdk;

namespace EcgPacs.Reports;

/// <summary>An axis fitted to its data: the range, and ticks at round values.</summary>
internal sealed class Scale
{
    private static readonly double[] StepsUnderMinuteSeconds = [1, 2, 5, 10, 15, 30];

    private readonly double step;
    private readonly double valuesPerTickUnit;

    /// <param name="maxSteps">How many steps between ticks there is room for.</param>
    /// <param name="endsOnTicks">Whether the range grows to the next ticks.</param>
    public Scale(Axis axis, IEnumerable<double> values, double maxSteps, bool endsOnTicks)
    {
        IsTime = ShowsTime(axis);
        (From, To) = Range(axis, values);
        From = IsTime && From > 0 && From < To / 10 ? 0 : From;
        var isSt = Quantities.IsStInMicrovolts(axis.Label, axis.Unit);
        valuesPerTickUnit = isSt ? Quantities.MicrovoltsPerMillivolt : 1;
        var unit = Quantities.Unit(isSt ? Quantities.MillivoltUnit(axis.Unit) : axis.Unit);
        Title = IsTime ? "Time of the recording (min:s)" : Wording.Join(" ", axis.Label, unit == "" ? "" : $"({unit})");
        var leastStep = (To - From) / Math.Max(2, maxSteps);
        step = IsTime ? ClockStep(leastStep) : RoundStep(leastStep);
        if (endsOnTicks)
        {
            (From, To) = (Math.Floor((From / step) + 1e-9) * step, Math.Ceiling((To / step) - 1e-9) * step);
        }
    }

    public bool IsTime { get; }

    public string Title { get; }

    public double From { get; }

    public double To { get; }

    public IEnumerable<(double Value, string Text)> Ticks
    {
        get
        {
            var decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step / valuesPerTickUnit) + 1e-9));
            var format = string.Create(CultureInfo.InvariantCulture, $"F{decimals}");
            for (var index = Math.Ceiling((From / step) - 1e-9); index <= (To / step) + 1e-9; index++)
            {
                var shown = (index * step / valuesPerTickUnit) + 0.0;
                var text = IsTime ? Quantities.Clock(shown) : shown.ToString(format, CultureInfo.InvariantCulture);
                yield return (index * step, text.Replace('-', '−'));
            }
        }
    }

    /// <summary>By its words, since a chart that was stored no longer holds <see cref="Axis.Time"/> itself.</summary>
    public static bool ShowsTime(Axis axis) => axis.Label == Axis.Time.Label && axis.Unit == Axis.Time.Unit;

    /// <summary>Where a value lies, from 0 at the start of the axis to 1 at its end.</summary>
    public double Share(double value) => Math.Clamp((value - From) / (To - From), 0, 1);

    private static (double From, double To) Range(Axis axis, IEnumerable<double> values)
    {
        var (from, to) = (double.PositiveInfinity, double.NegativeInfinity);
        double?[] stated =
            [axis.Minimum, axis.Maximum, .. axis.Marks.SelectMany(mark => new[] { mark.Value, mark.To })];
        foreach (var value in values.Concat(stated.OfType<double>()).Where(double.IsFinite))
        {
            (from, to) = (Math.Min(from, value), Math.Max(to, value));
        }

        var margin = Math.Max(1, Math.Abs(from) / 10);
        var hasExtent = to - from > Math.Max(1e-12, Math.Abs(to) * 1e-9);
        return from > to ? (0, 1) : hasExtent ? (from, to) : (from - margin, to + margin);
    }

    private static double ClockStep(double leastSeconds) => StepsUnderMinuteSeconds
        .FirstOrDefault(step => step >= leastSeconds, 60 * RoundStep(Math.Max(1, leastSeconds / 60)));

    /// <summary>The next 1, 2 or 5 times a power of ten.</summary>
    private static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1.001 => 1, <= 2.001 => 2, <= 5.001 => 5, _ => 10 };
    }
}
