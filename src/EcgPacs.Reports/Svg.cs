using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>
/// The report's figures as SVG elements for a web page. Each plot is covered by a rect whose data-from and data-to
/// are the values at its left and right edges, in seconds on a time axis.
/// </summary>
public static class Svg
{
    /// <param name="phases">Marked on a time axis.</param>
    /// <param name="widthPoints">The width that it is laid out for; it scales to any other.</param>
    public static string Of(Chart chart, ExercisePhases? phases = null, double widthPoints = 515)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(widthPoints, 150);
        return SvgRenderer.Render(new ChartLayout(chart, phases, widthPoints).Whole(), chart.Title);
    }

    /// <summary>
    /// Every lead of a strip in full, on ECG paper, with a label over each of the beats that it holds.
    /// </summary>
    public static string Of(Strip strip, RecordingSummary recording, IEnumerable<Beat> beats)
    {
        var layout = new StripLayout(strip, recording);
        var picture = new Picture(StripLayout.Width);
        picture.Append(layout.InFull(beats));
        picture.Paragraph(layout.Caption, 0, picture.Height + 3, picture.Width, TextStyle.Small);
        return SvgRenderer.Render(picture, strip.Title);
    }
}
