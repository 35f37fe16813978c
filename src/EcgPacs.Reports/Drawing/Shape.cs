namespace EcgPacs.Reports;

internal abstract record Shape;

/// <summary>Open lines with round ends. A line of one point is a dot.</summary>
internal sealed record Strokes(IReadOnlyList<Point[]> Lines, Pen Pen) : Shape;

internal sealed record Fill(Point[] Outline, Colour Colour) : Shape;

/// <summary>One line of text at a point of its baseline. Upright text reads from the bottom to the top.</summary>
internal sealed record Label(string Text, Point At, TextStyle Style, Align Align, bool IsUpright = false) : Shape
{
    /// <summary>The characters from left to right, for a format that does not put them in order itself.</summary>
    public string Drawn { get => field ??= BidiParagraph.Drawn(Text); init; }
}

internal sealed record Inset(Picture Picture, Point At) : Shape;

/// <summary>An invisible box whose edges are at two values of a horizontal axis, for a viewer to take clicks.</summary>
internal sealed record PlotArea(double Width, double Height, double From, double To) : Shape;

internal readonly record struct Point(double X, double Y);

/// <param name="Dashes">The lengths of dashes and gaps in turn; null for a solid line.</param>
internal sealed record Pen(Colour Colour, double Width, double[]? Dashes = null);

internal enum Align
{
    Left,
    Centre,
    Right,
}
