namespace EcgPacs.Reports;

/// <summary>Measurements in two columns, each with its limits of normal and its flag.</summary>
internal static class Figures
{
    public const string InvestigationalMark = "†";
    public const int MaxInBlock = 28;

    private const double ColumnGap = 22;

    /// <summary>Blocks small enough for any page. Each reads down its left column and then down its right.</summary>
    public static IEnumerable<Picture> Of(IEnumerable<Measured> values, double width, bool marksInvestigational)
    {
        var columnWidth = (width - ColumnGap) / 2;
        foreach (var block in values.Chunk(MaxInBlock))
        {
            var picture = new Picture(width);
            foreach (var (side, half) in block.Chunk((block.Length + 1) / 2).Index())
            {
                var column = new Picture(columnWidth);
                Array.ForEach(half, value => column.Append(Row(value, columnWidth, marksInvestigational)));
                picture.Place(column, side * (columnWidth + ColumnGap), 0);
                picture.Height = Math.Max(picture.Height, column.Height);
            }

            yield return picture;
        }
    }

    private static Picture Row(Measured value, double width, bool marksInvestigational)
    {
        const double Padding = 1.5;
        var (row, measurement) = (new Picture(width), value.Measurement);
        var flag = Quantities.Flag(measurement) is "L" or "H" ? Quantities.Flag(measurement) : null;
        var style = flag is null ? TextStyle.Strong : TextStyle.Strong with { Colour = Colour.Red };
        var (baseline, numberEnd) = (Padding + style.Baseline, width - 78);
        var range = Quantities.WithMinusSigns(Quantities.NormalRange(measurement));
        var unit = Quantities.Unit(measurement);

        // A long unit or range pushes the number to the left.
        numberEnd -= Math.Clamp(TextStyle.Small.Width($"{unit}    {flag} {range}") - 74, 0, 70);
        var used = row.Text(
            Quantities.WithMinusSigns(Quantities.Number(measurement)), numberEnd, baseline, style, Align.Right);
        var rangeWidth = row.Text(range, width, baseline, TextStyle.Small, Align.Right, 80);
        row.Text(flag ?? "", width - rangeWidth - 4, baseline, style with { Size = 7.25 }, Align.Right);
        row.Text(unit, numberEnd + 2.5, baseline, TextStyle.Small with { Colour = Colour.Ink },
            maxWidth: width - numberEnd - rangeWidth);

        var mark = marksInvestigational && value.Plugin.IsInvestigational ? $"\u00A0{InvestigationalMark}" : "";
        row.Paragraph(Quantities.Label(measurement) + mark, 0, Padding, Math.Max(50, numberEnd - used - 5),
            TextStyle.Body, maxLines: 4);
        row.Height += Padding;
        row.Line(0, row.Height, width, row.Height, new Pen(Colour.Hairline, 0.4));
        return row;
    }
}
