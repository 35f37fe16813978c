using EcgPacs.Sdk;
using EcgPacs.Studies;
using static EcgPacs.Reports.EcgPaper;

namespace EcgPacs.Reports;

/// <summary>Lays out up to 10 s of raw ECG on its paper.</summary>
internal sealed class StripLayout
{
    public const double Width = Left + (MaxSeconds * PointsPerSecond);

    private const double MaxSeconds = 10;
    private const double Left = 2 * Square;
    private const int MaxLeadsInOneColumn = 6;
    private const int RowsOfColumns = 3;
    private const double MinColumnSeconds = 1.5;

    private static readonly string[] RhythmLeads = ["II", "V5"];

    /// <summary>Dashed, so that it is not taken for a pacing spike.</summary>
    private static readonly Pen ColumnPen = new(Colour.Navy.Tint(0.7), 0.6, [1.5, 2]);

    private readonly Strip strip;
    private readonly RecordingSummary recording;
    private readonly EcgPaper paper;
    private readonly int samples;
    private readonly List<int> leads;

    public StripLayout(Strip strip, RecordingSummary recording)
    {
        (this.strip, this.recording) = (strip, recording);
        leads = [.. InReadingOrder(recording).Where(lead => strip.MicrovoltsByLead[lead].Length > 0)];
        var longest = (int)Math.Round(MaxSeconds * recording.SamplingRateHz);
        samples = leads.Select(lead => strip.MicrovoltsByLead[lead].Length).Append(longest).Min();
        paper = new EcgPaper(recording, strip.MicrovoltsByLead);
    }

    public int LeadCount => leads.Count;

    public double Seconds => samples / recording.SamplingRateHz;

    public static IEnumerable<int> InReadingOrder(RecordingSummary recording) => Enumerable
        .Range(0, recording.Leads.Count)
        .OrderBy(lead => Wording.PlaceOfLead(recording.Leads[lead].Lead.Name));

    public string Caption(bool hasMarkedBeats) =>
        $"{paper.Scale}. Not filtered by EcgPacs; each trace is centred on its median."
        + (hasMarkedBeats ? " Beat labels: V ventricular, S supraventricular, Q unclassified." : "");

    /// <summary>Its time and its mean rate.</summary>
    public string When(StudyResult result) => Wording.Join(
        "  ·  ",
        $"From {result.Clock().DescribeWithRecording(strip.StartSeconds)}",
        result.Rhythm.Beats.Where(Holds).Skip(1).Average(beat => beat.RrSeconds) is > 0 and var rr
            ? FormattableString.Invariant($"mean rate {60 / rr:0}/min")
            : null);

    public List<Beat> MarkedBeats(Rhythm rhythm) =>
        [.. rhythm.Beats.Where(beat => Holds(beat) && beat.Label != BeatLabel.Normal)];

    /// <summary>
    /// As an electrocardiograph prints it: columns of three leads that follow each other in time, over rhythm leads.
    /// A few leads are drawn in full, and very many take several sheets.
    /// </summary>
    public IEnumerable<Picture> ForPrint(IEnumerable<Beat> beats, double maxHeight) =>
        Arranged(hasRhythmRows: true).Select(rows => Sheet(rows, beats, maxHeight));

    /// <summary>The first of those sheets. Without rhythm rows it needs half the height.</summary>
    public (Picture Sheet, int LeadCount) OneSheet(IEnumerable<Beat> beats, double maxHeight, bool hasRhythmRows)
    {
        var rows = Arranged(hasRhythmRows).FirstOrDefault() ?? [];
        return (Sheet(rows, beats, maxHeight), rows.SelectMany(row => row).DistinctBy(piece => piece.Lead).Count());
    }

    /// <param name="name">Null for a usual rhythm lead.</param>
    public Picture OneLead(string? name, IEnumerable<Beat> beats, double maxHeight)
    {
        var named = leads.Where(lead => recording.Leads[lead].Lead.Name == name);
        return Sheet([.. named.Concat(RhythmLeadsOf(leads)).Take(1).Select(Row)], beats, maxHeight);
    }

    private bool Holds(Beat beat) =>
        beat.TimeSeconds >= strip.StartSeconds && beat.TimeSeconds < strip.StartSeconds + Seconds;

    /// <summary>The rows of each sheet.</summary>
    private IEnumerable<List<Piece[]>> Arranged(bool hasRhythmRows)
    {
        var maxWholeLeads = hasRhythmRows ? MaxLeadsInOneColumn : RowsOfColumns;
        foreach (var group in leads.Chunk(leads.Count <= 15 ? 15 : 12))
        {
            var columns = (group.Length + RowsOfColumns - 1) / RowsOfColumns;
            if (group.Length <= maxWholeLeads || Seconds / columns < MinColumnSeconds)
            {
                foreach (var few in group.Chunk(maxWholeLeads))
                {
                    yield return [.. few.Select(Row)];
                }

                continue;
            }

            var rows = group.Index().GroupBy(one => one.Index % RowsOfColumns, one => Cut(
                one.Item, one.Index / RowsOfColumns * samples / columns, samples / columns));
            var rhythm = hasRhythmRows ? RhythmLeadsOf(group) : [];
            yield return [.. rows.Select(row => row.ToArray()), .. rhythm.Select(Row)];
        }
    }

    private IEnumerable<int> RhythmLeadsOf(IReadOnlyList<int> group) =>
        group.Where(lead => RhythmLeads.Contains(recording.Leads[lead].Lead.Name)).ToList() is [_, ..] usual
            ? usual
            : group.Take(1);

    private Piece[] Row(int lead) => [Cut(lead, 0, samples)];

    private Piece Cut(int lead, int start, int count)
    {
        // A hundred samples or so give the median closely enough to centre a trace.
        var microvolts = strip.MicrovoltsByLead[lead][start..(start + count)];
        var step = Math.Max(1, count / 101);
        float[] few = [.. microvolts.Where((_, index) => index % step == 0)];
        Array.Sort(few);
        var median = few[few.Length / 2];
        return new(lead, start, count, median, microvolts.Max() - median, median - microvolts.Min());
    }

    private Picture Sheet(List<Piece[]> rows, IEnumerable<Beat> beats, double maxHeight)
    {
        // Each row gets the room that its traces need. When the page is too small they overlap, as on paper.
        var needs = rows
            .Select(row => (
                Above: Math.Clamp(Room(row.Max(piece => piece.Above)), 3 * Square, 9 * Square),
                Below: Math.Clamp(Room(row.Max(piece => piece.Below)), 2 * Square, 9 * Square)))
            .ToList();
        var needed = needs.Sum(need => need.Above + need.Below);
        var room = Math.Min(needed, (Math.Floor(maxHeight / Square) - 1) * Square);
        var sheet = EcgPaper.Sheet(Width, room + Square);
        foreach (var (row, depth) in rows.Zip(Baselines(needs, room)))
        {
            var baseline = Math.Round((Square + depth) / Picture.Millimetre) * Picture.Millimetre;
            paper.DrawPulse(sheet, baseline);
            Array.ForEach(row, piece => Draw(sheet, piece, baseline));
        }

        foreach (var beat in beats.Where(Holds))
        {
            var style = beat.Label == BeatLabel.Normal ? TextStyle.Small : LeadName with { Colour = Colour.Red };
            var x = Left + ((beat.TimeSeconds - strip.StartSeconds) * PointsPerSecond);
            sheet.Text(BeatsCsv.Letter(beat.Label), x, Square - 4, style, Align.Centre);
        }

        var area = new Picture(Width - Left, sheet.Height);
        area.Add(new PlotArea(area.Width, area.Height, strip.StartSeconds, strip.StartSeconds + MaxSeconds));
        sheet.Place(area, Left, 0);
        return sheet;

        double Room(double microvolts) => WholeSquares(microvolts * paper.PointsPerMicrovolt);
    }

    /// <summary>In too little room the rows draw together first, since a trace is cut off at the edge.</summary>
    private static IEnumerable<double> Baselines(List<(double Above, double Below)> needs, double room)
    {
        const double MinRowDistance = 4 * Square;
        if (needs.Count == 0)
        {
            yield break;
        }

        var distances = needs.Zip(needs.Skip(1), (upper, lower) => upper.Below + lower.Above).ToList();
        var margins = needs[0].Above + needs[^1].Below;
        var roomForMargins = Math.Clamp(room - (distances.Count * MinRowDistance), 0, margins);
        var depth = needs[0].Above * roomForMargins / margins;
        yield return depth;
        foreach (var distance in distances)
        {
            depth += distance * (room - roomForMargins) / distances.Sum();
            yield return depth;
        }
    }

    private void Draw(Picture sheet, Piece piece, double baseline)
    {
        var x = Left + (piece.Start / recording.SamplingRateHz * PointsPerSecond);
        var microvolts = strip.MicrovoltsByLead[piece.Lead].AsSpan(piece.Start, piece.Count);
        var trace = paper.DrawTrace(sheet, microvolts, piece.Median, new(x, baseline));

        DrawName(sheet, recording.Leads[piece.Lead].Lead.Name, trace, new(x + 3, baseline - (1.7 * Square)));
        if (piece.Start > 0)
        {
            sheet.Line(x, baseline - (2.2 * Square), x, baseline + Square, ColumnPen);
        }
    }

    /// <summary>In the first place that the trace leaves free: an R wave beside "II" would make it "III".</summary>
    private static void DrawName(Picture sheet, string lead, Point[] trace, Point wanted)
    {
        const double Clearance = 4;
        var name = LeadName.Fit(lead, 130);
        var (left, limit, width) = (wanted.X, wanted.X + (PointsPerSecond / 2), LeadName.Width(name) + Clearance);
        foreach (var point in trace.TakeWhile(point => point.X < left + width && left < limit))
        {
            left = point.Y < wanted.Y + Clearance ? Math.Max(left, point.X + Clearance + 2) : left;
        }

        // A wandering baseline may leave none, and then the name goes over the trace.
        var over = trace.TakeWhile(point => point.X < wanted.X + width).Select(point => point.Y - Clearance)
            .Append(wanted.Y).Min();
        sheet.Text(
            name, left < limit ? left : wanted.X, left < limit ? wanted.Y : Math.Max(over, LeadName.Size), LeadName);
    }

    /// <summary>A stretch of one lead, with how far it swings above and below its median, in microvolts.</summary>
    private sealed record Piece(int Lead, int Start, int Count, double Median, double Above, double Below);
}
