namespace EcgPacs.Reports;

/// <summary>
/// A drawing that is laid out once and then written as PDF or SVG. Lengths are in points, and y runs downwards.
/// </summary>
internal sealed class Picture(double width, double height = 0)
{
    public const double Millimetre = 72 / 25.4;

    private readonly List<Shape> shapes = [];

    public double Width { get; } = width;

    public double Height { get; set; } = height;

    /// <summary>Back to front.</summary>
    public IReadOnlyList<Shape> Shapes => shapes;

    /// <summary>All the text in it, as it is drawn.</summary>
    public IEnumerable<string> Texts => shapes.SelectMany(shape => shape switch
    {
        Label label => [label.Drawn],
        Inset inset => inset.Picture.Texts,
        _ => [],
    });

    public void Add(Shape shape) => shapes.Add(shape);

    public void Line(double x1, double y1, double x2, double y2, Pen pen) => Line([new(x1, y1), new(x2, y2)], pen);

    public void Line(Point[] points, Pen pen) => Add(new Strokes([points], pen));

    public void Box(double x, double y, double width, double height, Colour colour) =>
        Add(new Fill([new(x, y), new(x + width, y), new(x + width, y + height), new(x, y + height)], colour));

    public void Place(Picture picture, double x, double y) => Add(new Inset(picture, new(x, y)));

    /// <summary>Adds a picture under all that is there, and grows to hold it.</summary>
    public void Append(Picture picture, double gap = 0, double x = 0)
    {
        Place(picture, x, Height + gap);
        Height += gap + picture.Height;
    }

    /// <summary>One line of text, cut with an ellipsis if it is too wide.</summary>
    /// <returns>Its width.</returns>
    public double Text(
        string text, double x, double baseline, TextStyle style, Align align = Align.Left,
        double maxWidth = double.PositiveInfinity)
    {
        var line = style.Fit(text, maxWidth);
        if (line != "")
        {
            Add(new Label(line, new(x, baseline), style, align));
        }

        return style.Width(line);
    }

    /// <summary>Wrapped text. The picture grows to hold it.</summary>
    /// <returns>The y of its lower edge.</returns>
    public double Paragraph(
        string text, double x, double top, double width, TextStyle style, Align align = Align.Left,
        int maxLines = int.MaxValue) => Lines(style.Wrap(text, width, maxLines), x, top, width, style, align);

    /// <summary>Each line of wrapped text as a picture, so that a page may end between any two.</summary>
    public static IEnumerable<Picture> OfEachLine(List<TextLine> lines, double width, TextStyle style) =>
        lines.Select(line =>
        {
            var picture = new Picture(width);
            picture.Lines([line], 0, 0, width, style, AlignOf(line, lines, Align.Left));
            return picture;
        });

    /// <summary>Right-to-left text is flush right, but for a single line, which stays beside its label.</summary>
    private static Align AlignOf(TextLine line, List<TextLine> lines, Align usual) =>
        line.IsRightToLeft && lines.Count > 1 ? Align.Right : usual;

    private double Lines(List<TextLine> lines, double x, double top, double width, TextStyle style, Align usual)
    {
        foreach (var line in lines)
        {
            var align = AlignOf(line, lines, usual);
            var at = new Point(align == Align.Right ? x + width : x, top + style.Baseline);
            shapes.AddRange(line.Text == "" ? [] : [new Label(line.Text, at, style, align) { Drawn = line.Drawn }]);
            top += style.LineHeight;
        }

        Height = Math.Max(Height, top);
        return top;
    }
}
