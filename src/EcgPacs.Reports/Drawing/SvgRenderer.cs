using System.Globalization;
using System.Text;
using System.Xml.Linq;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>Writes a picture as SVG with presentation attributes only: no styles, scripts, ids or links.</summary>
internal static class SvgRenderer
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static string Render(Picture picture, string title) => Element(
        "svg",
        [
            ("viewBox", $"0 0 {Number(picture.Width)} {Number(picture.Height)}"),
            ("width", $"{Number(picture.Width)}pt"),
            ("height", $"{Number(picture.Height)}pt"),
            ("role", "img"),
            ("aria-label", TextStyle.Body.Fit(title, double.PositiveInfinity)),
            ("font-family", "'Segoe UI', system-ui, sans-serif"),
            ("stroke-linecap", "round"),
            ("stroke-linejoin", "round"),
        ],
        picture.Shapes.Select(Of)).ToString(SaveOptions.DisableFormatting);

    private static XElement Of(Shape shape) => shape switch
    {
        Strokes(var lines, var pen) => Element(
            "path",
            [
                ("d", Path(lines)),
                ("fill", "none"),
                ("stroke", Hex(pen.Colour)),
                ("stroke-width", Number(pen.Width)),
                ("stroke-dasharray", pen.Dashes is null ? null : string.Join(' ', pen.Dashes.Select(Number))),
            ]),
        Fill(var outline, var colour) => Element("path", [("d", Path([outline]) + "Z"), ("fill", Hex(colour))]),
        Label(var text, var at, var style, var align, var isUpright) => Element(
            "text",
            [
                ("x", Number(at.X)),
                ("y", Number(at.Y)),
                ("font-size", Number(style.Size)),
                ("font-weight", style.IsBold ? "600" : null),
                ("fill", Hex(style.Colour)),
                ("text-anchor", align switch { Align.Centre => "middle", Align.Right => "end", _ => null }),
                ("transform", isUpright ? $"rotate(-90 {Number(at.X)} {Number(at.Y)})" : null),
            ],
            text),
        Inset(var picture, var at) => Element(
            "g", [("transform", $"translate({Number(at.X)} {Number(at.Y)})")], picture.Shapes.Select(Of)),
        PlotArea area => Element(
            "rect",
            [
                ("width", Number(area.Width)),
                ("height", Number(area.Height)),
                ("fill", "none"),
                ("pointer-events", "all"),
                ("data-from", Quantities.Exact(area.From)),
                ("data-to", Quantities.Exact(area.To)),
            ]),
        _ => throw new ArgumentOutOfRangeException(nameof(shape)),
    };

    private static XElement Element(string name, (string Name, string? Value)[] attributes, object? content = null)
    {
        var given = attributes.Where(one => one.Value is not null);
        return new(Namespace + name, given.Select(one => new XAttribute(one.Name, one.Value!)), content);
    }

    private static string Path(IEnumerable<Point[]> lines)
    {
        var path = new StringBuilder();
        foreach (var line in lines)
        {
            for (var i = 0; i < line.Length; i++)
            {
                path.Append(CultureInfo.InvariantCulture, $"{(i == 0 ? 'M' : ' ')}{line[i].X:0.##} {line[i].Y:0.##}");
            }

            path.Append(line.Length == 1 ? "h0" : "");
        }

        return path.ToString();
    }

    private static string Number(double value) => Invariant($"{value:0.##}");

    private static string Hex(Colour colour) => Invariant($"#{colour.Rgb:x6}");
}
