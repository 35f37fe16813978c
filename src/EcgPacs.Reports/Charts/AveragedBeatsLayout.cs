using EcgPacs.Studies;
using static System.FormattableString;
using static EcgPacs.Reports.EcgPaper;

namespace EcgPacs.Reports;

/// <summary>The averaged beats of each lead side by side on one baseline, so that a change in ST stands out.</summary>
internal sealed class AveragedBeatsLayout(StudyResult result, double width)
{
    private const int MaxRowsOnPage = 5;
    private const double SecondsBefore = 0.26;
    private const double SecondsAfter = 0.44;
    private const double SamePeakSeconds = 2;
    private const double TitlesHeight = 18;
    private const double Left = 2 * Square;

    private static readonly Pen PointPen = new(new(0x1F6FC0), 0.55);

    private readonly IReadOnlyList<RepresentativeBeat> beats = result.RepresentativeBeats;

    private readonly EcgPaper paper =
        new(result.Recording, result.RepresentativeBeats.SelectMany(beat => beat.MicrovoltsByLead));

    public string Caption
    {
        get
        {
            var points =
                beats.SelectMany(beat => beat.Points).OrderBy(point => point.Seconds).Select(point => point.Name);
            var ticks = Wording.Join(", ", points.Distinct());
            var clock = result.Clock();
            var times = beats.Select(beat => $"{beat.Title}: {clock.Describe(TimeOf(beat))}.");
            return $"{Wording.Join(" ", times)} "
                + $"{paper.Scale}. Normal beats, filtered and averaged; the PQ level is on a heavy grid line."
                + (ticks == "" ? "" : $" Measuring points: {ticks}.");
        }
    }

    /// <summary>Tall beats reach into the next row if a sheet would else be higher than this.</summary>
    public double MaxHeight { get; init; } = double.PositiveInfinity;

    private double BeatWidth => (beats.Count == 1 ? 28 : 19) * Picture.Millimetre;

    private double CellWidth => beats.Count * BeatWidth;

    public IEnumerable<Picture> Sheets()
    {
        var fitting = Math.Max(1, (int)((width - Left) / CellWidth));
        var columns = fitting >= 6 ? 6 : Math.Min(fitting, 3);
        return StripLayout.InReadingOrder(result.Recording).Chunk(columns).Chunk(MaxRowsOnPage).Select(Sheet);
    }

    /// <summary>The middle of an average around the peak may lie a moment into recovery.</summary>
    private double TimeOf(RepresentativeBeat beat) =>
        result.Rhythm.Phases?.PeakSeconds is { } peak && Math.Abs(beat.TimeSeconds - peak) < SamePeakSeconds
            ? peak
            : beat.TimeSeconds;

    private Picture Sheet(int[][] rows)
    {
        var needs = Needs(rows);
        var sheet = EcgPaper.Sheet(
            Left + (rows[0].Length * CellWidth),
            needs.Sum(need => need.Above + need.Below));
        var top = 0.0;
        foreach (var (row, (above, below)) in rows.Zip(needs))
        {
            paper.DrawPulse(sheet, top + above);
            foreach (var (column, lead) in row.Index())
            {
                var x = Left + (column * CellWidth);
                sheet.Line(x, top, x, top + above + below, new Pen(Colour.Muted, 0.5));
                sheet.Text(
                    result.Recording.Leads[lead].Lead.Name, x + 2.5, top + 10, LeadName, maxWidth: CellWidth - 5);
                foreach (var (index, beat) in beats.Index())
                {
                    Draw(sheet, beat, beat.MicrovoltsByLead[lead], new(x + (index * BeatWidth) + 2, top + above));
                }
            }

            top += above + below;
        }

        var picture = Titles(rows[0].Length);
        picture.Append(sheet, gap: 2);
        return picture;
    }

    private List<(double Above, double Below)> Needs(int[][] rows)
    {
        var needs = rows.Select(row => (Above: Room(row, 1, 2), Below: Room(row, -1, 1))).ToList();
        for (var squares = 7; squares >= 1 && Height() > MaxHeight; squares--)
        {
            var limit = squares * Square;
            needs = needs.ConvertAll(need => (Math.Min(need.Above, limit + Square), Math.Min(need.Below, limit)));
        }

        return needs;

        double Height() => TitlesHeight + 2 + needs.Sum(need => need.Above + need.Below);
    }

    /// <summary>The room that a row needs on one side of its baseline.</summary>
    private double Room(int[] leads, int side, int minSquares)
    {
        var swing = leads
            .SelectMany(lead => beats.Select(beat => beat.MicrovoltsByLead[lead]))
            .Select(samples => samples.Length == 0 ? 0 : side > 0 ? samples.Max() : -samples.Min())
            .Max();
        var room = WholeSquares((swing * paper.PointsPerMicrovolt) + Picture.Millimetre);
        return Math.Clamp(room, (minSquares + (side > 0 ? 1 : 0)) * Square, 8 * Square);
    }

    private Picture Titles(int columns)
    {
        var titles = new Picture(width, TitlesHeight);
        foreach (var place in Enumerable.Range(0, beats.Count == 1 ? 1 : columns * beats.Count))
        {
            var (beat, x) = (beats[place % beats.Count], Left + ((place + 0.5) * BeatWidth));
            titles.Text(
                beat.Title, x, 7, TextStyle.Small with { Colour = Colour.Ink, IsBold = true }, Align.Centre, BeatWidth);
            titles.Text(Invariant($"{beat.BeatsPerMinute:0}/min"), x, 15.5, TextStyle.Tiny, Align.Centre);
        }

        return titles;
    }

    private void Draw(Picture sheet, RepresentativeBeat beat, float[] microvolts, Point origin)
    {
        var (rate, startSeconds) = (result.Recording.SamplingRateHz, beat.FiducialSeconds - SecondsBefore);

        // At a fast rate the window shrinks, to leave out the neighbouring beats.
        var rr = 60 / beat.BeatsPerMinute;
        var (before, after) = (Math.Min(SecondsBefore, 0.42 * rr), Math.Min(SecondsAfter, 0.74 * rr));
        var first = Math.Clamp((int)Math.Ceiling((beat.FiducialSeconds - before) * rate), 0, microvolts.Length);
        var end = Math.Clamp((int)((beat.FiducialSeconds + after) * rate), first, microvolts.Length);
        if (first == end)
        {
            sheet.Text("no average", origin.X + (BeatWidth / 2), origin.Y - 2, TextStyle.Tiny, Align.Centre);
            return;
        }

        paper.DrawTrace(sheet, microvolts.AsSpan(first..end), 0, new(X(first / rate), origin.Y));
        foreach (var point in beat.Points.Where(point => point.Seconds * rate >= first && point.Seconds * rate < end))
        {
            var y = Math.Clamp(
                origin.Y - (microvolts[(int)(point.Seconds * rate)] * paper.PointsPerMicrovolt), 0, sheet.Height);
            sheet.Line(X(point.Seconds), y - 3.6, X(point.Seconds), y + 3.6, PointPen);
        }

        double X(double seconds) => origin.X + ((seconds - startSeconds) * PointsPerSecond);
    }
}
