using EcgPacs.Sdk;

namespace EcgPacs.Reports;

/// <summary>
/// The entries that the box on the first page had to cut. If even the following pages are too few for them, the
/// physician's text comes first, and the longest of the others are cut first.
/// </summary>
internal sealed class SynopsisOverflow(IReadOnlyList<SynopsisLine> entries, Synopsis synopsis, PageFlow flow)
{
    private const double RoomForHeading = 30;

    /// <returns>What was left out, as parts of a sentence.</returns>
    public List<string> Write()
    {
        if (entries.Count == 0)
        {
            return [];
        }

        var others = entries.Where(entry => !synopsis.Physician.Contains(entry)).ToList();
        var words = entries.Intersect(synopsis.Physician).ToList();

        // The last page is left to the course of the test, unless the physician's text or a line for each needs it.
        var least = others.Count + words.Sum(entry => Math.Min(LineCount(entry), LineCount(RunOn(entry))));
        var room = LinesUpTo(ShortReport.MaxPages - 1);
        room = least <= room ? room : LinesUpTo(ShortReport.MaxPages);
        var physiciansRoom = room - (least <= room ? others.Count : Math.Min(others.Count, room / 4));
        List<string> leftOut = [];
        List<Picture> lines = [];
        foreach (var (index, entry) in words.Index())
        {
            var keptForLater = words.Skip(index + 1).Sum(later => Math.Min(LineCount(later), physiciansRoom / 4));
            lines.AddRange(Words(entry, Math.Max(1, physiciansRoom - lines.Count - keptForLater), leftOut));
        }

        lines.AddRange(Others(others, room - lines.Count, leftOut));
        if (leftOut.Count > 0)
        {
            var notice = new SynopsisLine("Left out for lack of room:", $"{string.Join("; ", leftOut)}.");
            lines.AddRange(SynopsisText.Of(notice with { Severity = Severity.Abnormal }, flow.Width, maxLines: 1));
        }

        flow.AddHeading(ConclusionBox.WholeTextTitle);
        lines.ForEach(line => flow.Add(line, 0));
        return leftOut;
    }

    private static SynopsisLine RunOn(SynopsisLine entry)
    {
        var paragraphs = entry.Text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return entry with { Text = string.Join(" ¶ ", paragraphs) };
    }

    /// <summary>Without the line that says what was left out.</summary>
    private int LinesUpTo(int page)
    {
        static int Lines(double height) => (int)(Math.Max(0, height - RoomForHeading) / TextStyle.Body.LineHeight);
        return Lines(flow.RoomLeft) + ((page - flow.Pages.Count) * Lines(flow.PageRoom)) - 1;
    }

    private int LineCount(SynopsisLine entry) => SynopsisText.Of(entry, flow.Width).Count;

    /// <summary>A text of very many short lines runs on, before any of it is cut.</summary>
    private List<Picture> Words(SynopsisLine entry, int room, List<string> leftOut)
    {
        var text = LineCount(entry) <= room ? entry : RunOn(entry);
        if (LineCount(text) > room)
        {
            leftOut.Add("the end of the physician's text");
        }

        return SynopsisText.Of(text, flow.Width, room);
    }

    private List<Picture> Others(List<SynopsisLine> others, int room, List<string> leftOut)
    {
        var shown = others.Take(room).ToList();
        var lengths = shown.ConvertAll(LineCount);
        var maxLines = lengths.DefaultIfEmpty(1).Max();
        while (maxLines > 1 && lengths.Sum(length => Math.Min(length, maxLines)) > room)
        {
            maxLines--;
        }

        Name(others.Skip(room), "");
        Name(shown.Where((_, index) => lengths[index] > maxLines), "the end of ");
        return [.. shown.SelectMany(entry => SynopsisText.Of(entry, flow.Width, maxLines))];

        void Name(IEnumerable<SynopsisLine> cut, string part) => leftOut.AddRange(cut
            .CountBy(entry => entry.Severity == Severity.None ? "remark" : "alert")
            .Select(kind => part + Wording.Count(kind.Value, kind.Key)));
    }
}
