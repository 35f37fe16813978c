namespace EcgPacs.Reports;

/// <summary>Entries of the synopsis at the full width of the page, a picture for each line.</summary>
internal static class SynopsisText
{
    private static readonly TextStyle Style = TextStyle.Body;

    /// <summary>
    /// The text is a paragraph of its own, so that it keeps its direction. It starts under its lead unless it takes one
    /// line.
    /// </summary>
    public static List<Picture> Of(SynopsisLine entry, double width, int maxLines = int.MaxValue)
    {
        var head = new Picture(width, Style.LineHeight);
        var lead = TextStyle.Strong with { Colour = entry.Severity == Sdk.Severity.None ? Colour.Ink : Colour.Red };
        var indent = head.Text(entry.Lead, 0, Style.Baseline, lead) + 4;
        if (maxLines == 1 || Style.Wrap(entry.Text, width - indent, maxLines: 2).Count <= 1)
        {
            head.Text(entry.Text, indent, Style.Baseline, Style, maxWidth: width - indent);
            return [head];
        }

        return [head, .. Picture.OfEachLine(Style.Wrap(entry.Text, width, maxLines - 1), width, Style)];
    }
}
