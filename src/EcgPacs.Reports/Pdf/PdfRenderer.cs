using System.IO.Compression;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace EcgPacs.Reports;

/// <summary>Writes pictures as the pages of a PDF, with all text in front of the lines and fills.</summary>
internal sealed class PdfRenderer(XGraphics graphics, PathStream paths, FontChoice fonts)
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
            var finishes = new List<Action>();
            foreach (var picture in pages)
            {
                var (page, paths) = (document.AddPage(), new PathStream(picture.Height));
                (page.Width, page.Height) = (XUnit.FromPoint(picture.Width), XUnit.FromPoint(picture.Height));
                using (var graphics = XGraphics.FromPdfPage(page))
                {
                    new PdfRenderer(graphics, paths, fonts).Draw(picture, default);
                }

                // The lines are most of the file, so they are compressed on another core while the next page is drawn.
                var content = page.Contents.PrependContent();
                var compressed = Task.Run(() => Compress(paths.ToBytes()));
                content.Elements.SetName("/Filter", "/FlateDecode");
                finishes.Add(() => content.CreateStream(compressed.Result));
            }

            finishes.ForEach(finish => finish());
            using var stream = new MemoryStream();
            document.Save(stream);
            return FontRepair.Apply(stream.ToArray(), fonts.Fallbacks);
        }
    }

    private static byte[] Compress(byte[] bytes)
    {
        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, CompressionLevel.Optimal))
        {
            zlib.Write(bytes);
        }

        return compressed.ToArray();
    }

    private void Draw(Picture picture, Point origin)
    {
        foreach (var shape in picture.Shapes)
        {
            switch (shape)
            {
                case Strokes strokes:
                    paths.Add(strokes, origin);
                    break;
                case Fill fill:
                    paths.Add(fill, origin);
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

    private void Draw(Label label, XPoint at)
    {
        var (size, colour, isBold) = label.Style;
        var brush = new XSolidBrush(XColor.FromArgb(colour.RedPart, colour.GreenPart, colour.BluePart));
        var runs = fonts.Runs(label.Drawn, isBold);
        var width = size * runs.Sum(run => run.Face.Room(run.Text));
        var x = at.X - (label.Align switch { Align.Centre => width / 2, Align.Right => width, _ => 0 });
        var state = label.IsUpright ? graphics.Save() : null;
        if (state is not null)
        {
            graphics.RotateAtTransform(-90, at);
        }

        foreach (var (text, face) in runs)
        {
            graphics.DrawString(text, face.Font(size), brush, x, at.Y);
            x += size * face.Room(text);
        }

        if (state is not null)
        {
            graphics.Restore(state);
        }
    }
}
