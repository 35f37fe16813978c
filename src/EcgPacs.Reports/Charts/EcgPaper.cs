using System.Runtime.CompilerServices;
using EcgPacs.Studies;
using static EcgPacs.Reports.Picture;

namespace EcgPacs.Reports;

/// <summary>ECG paper at 25 mm/s and 10 mm/mV, and the traces on it.</summary>
/// <param name="traces">Their largest swing sets the gain if the amplitudes are not calibrated.</param>
internal sealed class EcgPaper(RecordingSummary recording, IEnumerable<float[]> traces)
{
    public const double PointsPerSecond = 25 * Millimetre;
    public const double Square = 5 * Millimetre;

    public static readonly TextStyle LeadName = TextStyle.Strong with { Size = 8 };

    private const double CalibratedPointsPerMicrovolt = 10 * Millimetre / 1000;
    private const double UncalibratedSwing = 20 * Millimetre;

    private static readonly Pen FinePen = new(new(0xF8E1DE), 0.25);
    private static readonly Pen SquarePen = new(new(0xE9B1AB), 0.4);
    private static readonly Pen TracePen = new(new(0x101418), 0.6);

    public bool IsCalibrated => recording.CalibrationProblem is null;

    public double PointsPerMicrovolt { get; } = recording.CalibrationProblem is null
        ? CalibratedPointsPerMicrovolt
        : UncalibratedSwing / traces.Select(Swing).Append(1e-9f).Max();

    public string Scale => IsCalibrated ? "25 mm/s, 10 mm/mV" : "25 mm/s, amplitude not calibrated (arbitrary scale)";

    public static double WholeSquares(double length) => Math.Ceiling((length / Square) - 1e-6) * Square;

    public static Picture Sheet(double width, double height)
    {
        var sheet = new Picture(width, height);
        sheet.Add(new Strokes(Ruling(Millimetre), FinePen));
        sheet.Add(new Strokes(Ruling(Square), SquarePen));
        return sheet;

        List<Point[]> Ruling(double spacing) =>
        [
            .. Steps(width, spacing).Select(x => new Point[] { new(x, 0), new(x, height) }),
            .. Steps(height, spacing).Select(y => new Point[] { new(0, y), new(width, y) }),
        ];

        static IEnumerable<double> Steps(double length, double spacing) =>
            Enumerable.Range(0, (int)((length / spacing) + 1e-6) + 1).Select(step => step * spacing);
    }

    /// <summary>1 mV for 200 ms, in two squares from the left edge. Uncalibrated paper has none.</summary>
    public void DrawPulse(Picture sheet, double baseline)
    {
        if (IsCalibrated)
        {
            var (rise, fall, top) = (2 * Millimetre, 7 * Millimetre, baseline - (1000 * PointsPerMicrovolt));
            sheet.Line(
                [
                    new(0, baseline), new(rise, baseline), new(rise, top), new(fall, top), new(fall, baseline),
                    new(9 * Millimetre, baseline),
                ],
                TracePen);
        }
    }

    /// <param name="origin">Where the first sample would be if it had the value <paramref name="zero"/>.</param>
    /// <returns>The points that were drawn.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point[] DrawTrace(Picture sheet, ReadOnlySpan<float> microvolts, double zero, Point origin)
    {
        var (step, gain) = (PointsPerSecond / recording.SamplingRateHz, PointsPerMicrovolt);
        var points = new Point[microvolts.Length];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] =
                new(origin.X + (i * step), Math.Clamp(origin.Y - ((microvolts[i] - zero) * gain), 0, sheet.Height));
        }

        var trace = Thinning.Line(points);
        sheet.Line(trace, TracePen);
        return trace;
    }

    private static float Swing(float[] samples) => samples.Length == 0 ? 0 : samples.Max() - samples.Min();
}
