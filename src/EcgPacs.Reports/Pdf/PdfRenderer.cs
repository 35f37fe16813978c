using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace EcgPacs.Reports;

/// <summary>Writes pictures as the pages of a PDF.</summary>
internal sealed class PdfRenderer(XGraphics graphics, FontChoice fonts)
{
    public static byte[] Render(IEnumerable<Picture> pages, string title, DateTimeOffset createdAt, FontChoice fonts)
    {
        lock (Typeface.Library)
        {
            using var document = new PdfDocument { Language = "en" };
            document.Options.CompressContentStreams = true;
            document.Info.Title = title;
            document.Info.Creator = $"{Wording.Product} {Wording.ProductVersion}";
            document.Info.CreationDate = createdAt.LocalDateTime;

            // Printing "to fit" would falsify the millimetres of the ECG.
            document.ViewerPreferences.Elements.SetName("/PrintScaling", "/None");
            foreach (var picture in pages)
            {
                var page = document.AddPage();
                (page.Width, page.Height) = (XUnit.FromPoint(picture.Width), XUnit.FromPoint(picture.Height));
                using var graphics = XGraphics.FromPdfPage(page);
                new PdfRenderer(graphics, fonts).Draw(picture, default);
            }

            using var stream = new MemoryStream();
            document.Save(stream);
            return stream.ToArray();
        }
    }

    private static XColor Convert(Colour colour) => XColor.FromArgb(colour.Rgb >> 16, (colour.Rgb >> 8) & 0xFF, colour.Rgb & 0xFF);

    /// <summary>A tenth of a point is finer than print, and makes the numbers short.</summary>
    private static XPoint[] Convert(Point[] points, Point origin) => Array.ConvertAll(
        points, point => new XPoint(Math.Round(origin.X + point.X, 1), Math.Round(origin.Y + point.Y, 1)));

    private void Draw(Picture picture, Point origin)
    {
        foreach (var shape in picture.Shapes)
        {
            switch (shape)
            {
                case Strokes strokes:
                    Draw(strokes, origin);
                    break;
                case Fill { Outline.Length: > 2 } fill:
                    graphics.DrawPolygon(new XSolidBrush(Convert(fill.Colour)), Convert(fill.Outline, origin), XFillMode.Winding);
                    break;
                case Label label:
                    Draw(label, new XPoint(origin.X + label.At.X, origin.Y + label.At.Y));
                    break;
                case Inset inset:
                    Draw(inset.Picture, new Point(origin.X + inset.At.X, origin.Y + inset.At.Y));
                    break;
            }
        }
    }

    private void Draw(Strokes strokes, Point origin)
    {
        var pen = new XPen(Convert(strokes.Pen.Colour), strokes.Pen.Width) { LineCap = XLineCap.Round, LineJoin = XLineJoin.Round };
        if (strokes.Pen.Dashes is { } dashes)
        {
            pen.DashPattern = Array.ConvertAll(dashes, length => length / pen.Width);
        }

        foreach (var line in strokes.Lines.Where(line => line.Length > 0))
        {
            graphics.DrawLines(pen, Convert(line.Length == 1 ? [line[0], line[0]] : line, origin));
        }
    }

    private void Draw(Label label, XPoint at)
    {
        var style = label.Style;
        var runs = fonts.Runs(label.Text, style.IsBold);
        var width = style.Size * runs.Sum(run => run.Face.Room(run.Text));
        var x = at.X - (label.Align switch { Align.Centre => width / 2, Align.Right => width, _ => 0 });
        var state = label.IsUpright ? graphics.Save() : null;
        if (state is not null)
        {
            graphics.RotateAtTransform(-90, at);
        }

        foreach (var (text, face) in runs)
        {
            graphics.DrawString(text, face.Font(style.Size), new XSolidBrush(Convert(style.Colour)), x, at.Y);
            x += style.Size * face.Room(text);
        }

        if (state is not null)
        {
            graphics.Restore(state);
        }
    }
}
