using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>
/// The box on the first page. Each of its parts has room of its own, so that no long text pushes an alert off the page.
/// </summary>
internal sealed class ConclusionBox
{
    public const string WholeTextTitle = "Assessment in full";

    private const double Inset = 12;
    private const double LineGap = 2.5;

    // Lines of text. Together they leave room for the patient's block on Letter paper.
    private const int PhysicianLines = 10;
    private const int AlertLines = 16;
    private const int DetailLines = 10;
    private const int HistoryLines = 5;
    private const int StatedLines = 4;

    private const double SmallestShare = 0.25;

    private static readonly TextStyle Large = TextStyle.Body with { Size = 9 };
    private static readonly TextStyle Faint = TextStyle.Body with { Size = 8, Colour = Colour.Muted };

    /// <summary>The multiples of those lines that are tried in turn. The first cuts nothing that fits a page.</summary>
    private static readonly double[] Shares = [10, 1, 0.75, 0.5];

    private readonly Picture text;
    private readonly List<SynopsisLine> shortened = [];

    /// <param name="share">How much of its usual room each part gets.</param>
    public ConclusionBox(Report report, double width, double share = 1)
    {
        var synopsis = report.Synopsis;
        var colour = ColourOf(synopsis.Assessment.Value);
        text = new Picture(width - (2 * Inset));
        var source = report.Signature is null ? "Automatic analysis" : Wording.Review(report);
        text.Text(source, text.Width, 12, TextStyle.Small, Align.Right, maxWidth: 0.7 * text.Width);
        text.Paragraph(synopsis.Assessment.Headline, 0, 0, text.Width, TextStyle.Headline with { Colour = colour });
        Write(synopsis.Physician, (int)(share * PhysicianLines), Large);
        Write(synopsis.Alerts, (int)(share * AlertLines), Large);
        WriteDetails(synopsis, (int)(share * DetailLines));
        Write(synopsis.History, Math.Max(1, (int)(share * HistoryLines)), Faint);
        if (shortened.Count > 0)
        {
            var pointer = $"This box is shortened. Read on under \"{WholeTextTitle}\".";
            text.Paragraph(pointer, 0, text.Height + LineGap, text.Width, TextStyle.Strong);
        }

        var isCritical = synopsis.Assessment.Value == AssessmentValue.Critical;
        Picture = new Picture(width, text.Height + 12);
        Picture.Box(0, 0, width, Picture.Height, colour.Tint(isCritical ? 0.14 : 0.07));
        Picture.Box(0, 0, isCritical ? 7 : 3, Picture.Height, colour);
        Picture.Place(text, Inset, 5);
    }

    public Picture Picture { get; }

    /// <summary>The entries that it cut or left out.</summary>
    public IReadOnlyList<SynopsisLine> Shortened => shortened;

    /// <summary>A box that is no higher than this, and whole if it can be; or else the smallest.</summary>
    public static ConclusionBox Within(double height, Report report, double width) =>
        Shares.Select(share => new ConclusionBox(report, width, share))
            .FirstOrDefault(box => box.Picture.Height <= height)
        ?? new ConclusionBox(report, width, SmallestShare);

    private static Colour ColourOf(AssessmentValue assessment) => assessment switch
    {
        AssessmentValue.Normal => Colour.Green,
        AssessmentValue.Inconclusive => Colour.Amber,
        _ => Colour.Red,
    };

    /// <summary>Many reservations must not push out the symptoms and the reason for stopping, which follow.</summary>
    private void WriteDetails(Synopsis synopsis, int room)
    {
        var before = synopsis.Details.TakeWhile(entry => !synopsis.Stated.Contains(entry)).ToList();
        if (synopsis.Details.Count <= room || synopsis.Stated.Count == 0)
        {
            Write(synopsis.Details, room, Large);
            return;
        }

        Write(before, Math.Max(1, room - StatedLines), Large);
        Write([.. synopsis.Details.Skip(before.Count)], StatedLines, Large);
    }

    /// <summary>The longest entries are cut first. The last are left out only if a line each is too much.</summary>
    private void Write(IReadOnlyList<SynopsisLine> entries, int room, TextStyle style)
    {
        var shown = entries.Count <= room ? entries : [.. entries.Take(room - 1)];
        var lengths = shown.Select(entry => style.Wrap(entry.Text, text.Width - IndentOf(entry, style)).Count).ToList();
        var maxLines = room;
        while (maxLines > 1 && (shown.Count < entries.Count || lengths.Sum(one => Math.Clamp(one, 1, maxLines)) > room))
        {
            maxLines--;
        }

        foreach (var entry in shown)
        {
            Write(entry, maxLines, style);
        }

        if (shown.Count < entries.Count)
        {
            Write(new SynopsisLine(Invariant($"And {entries.Count - shown.Count} more."), ""), 1, style);
        }

        shortened.AddRange(entries.Where((_, index) => index >= shown.Count || lengths[index] > maxLines));
    }

    private void Write(SynopsisLine entry, int maxLines, TextStyle style)
    {
        var top = text.Height + LineGap;
        var indent = IndentOf(entry, style);
        text.Paragraph(entry.Lead, 0, top, text.Width, LeadStyle(entry, style));
        text.Paragraph(entry.Text, indent, top, text.Width - indent, style, maxLines: maxLines);
    }

    private static double IndentOf(SynopsisLine entry, TextStyle style) =>
        LeadStyle(entry, style).Width(entry.Lead) + 4;

    private static TextStyle LeadStyle(SynopsisLine entry, TextStyle style) =>
        style with { IsBold = true, Colour = entry.Severity == Severity.None ? style.Colour : Colour.Red };
}
