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
    /// <param name="plotHeightPoints">Null for one that suits the width.</param>
    /// <param name="clock">Names the phases and marks the stages.</param>
    public static string Of(
        Chart chart,
        ExercisePhases? phases = null,
        double widthPoints = 515,
        double? plotHeightPoints = null,
        TestClock? clock = null) => SvgRenderer.Render(
            new ChartLayout(chart, phases, widthPoints, plotHeightPoints) { Clock = clock }.Whole(), chart.Title);

    /// <summary>The averaged beats on ECG paper, as one or more sheets.</summary>
    public static (List<string> Sheets, string Caption) AveragedBeats(StudyResult result, double widthPoints)
    {
        var layout = new AveragedBeatsLayout(result, widthPoints);
        return ([.. layout.Sheets().Select(sheet => SvgRenderer.Render(sheet, "Averaged beats"))], layout.Caption);
    }
}
