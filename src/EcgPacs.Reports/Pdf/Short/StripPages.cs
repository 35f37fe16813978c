using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>
/// Shares a page or two among the strips. Each gets a quarter of a page for one lead; what is left gives the most
/// important ones half a page for all leads, and then a whole one.
/// </summary>
internal sealed class StripPages(StudyResult result)
{
    private const int Quarters = 4;
    private const double HeadingHeight = 13;
    private const double SameMomentSeconds = 2;

    private static readonly TextStyle TitleStyle = TextStyle.Heading with { Size = 9 };

    /// <summary>The pages without which a strip that the physician chose would be left out.</summary>
    public static int PagesForChosen(StudyResult result) =>
        (result.Strips.Count(strip => strip.IsChosen) + Quarters - 1) / Quarters;

    /// <returns>What was left out, as parts of a sentence.</returns>
    public IEnumerable<string> Write(PageFlow flow, int pageCount)
    {
        var wanted = Merged(ByImportance());
        var shown = wanted.Take(pageCount * Quarters).ToList();
        var shares = Shares(shown.Count, pageCount * Quarters);

        // With the largest first, no strip lies across two pages.
        var placed = shown.Zip(shares, (strip, quarters) => (Strip: strip, Quarters: quarters))
            .OrderByDescending(one => one.Quarters).ThenBy(one => one.Strip.StartSeconds);
        var used = 0;
        foreach (var page in placed.GroupBy(one => ((used += one.Quarters) - 1) / Quarters))
        {
            flow.Break(toLandscape: true);
            flow.Add(Page([.. page], flow.PageRoom), 0);
        }

        return wanted.Skip(shown.Count)
            .CountBy(strip => strip.IsChosen ? "chosen strip" : "strip")
            .Select(kind => Wording.Count(kind.Value, kind.Key));
    }

    /// <summary>A strip whose moment is on a more important one only adds its title to that.</summary>
    private static List<Strip> Merged(List<Strip> strips)
    {
        List<Strip> merged = [];
        foreach (var strip in strips)
        {
            var same = merged.FindIndex(one => Math.Abs(one.StartSeconds - strip.StartSeconds) <= SameMomentSeconds);
            if (same < 0 || strip.IsChosen)
            {
                merged.Add(strip);
            }
            else
            {
                merged[same] = merged[same] with { Title = $"{merged[same].Title}; {strip.Title}" };
            }
        }

        return merged;
    }

    private static int[] Shares(int count, int quarters)
    {
        int[] shares = [.. Enumerable.Repeat(1, count)];
        foreach (var size in new[] { Quarters / 2, Quarters })
        {
            for (var index = 0; index < count && shares.Sum() + size - shares[index] <= quarters; index++)
            {
                shares[index] = size;
            }
        }

        return shares;
    }

    /// <summary>
    /// The first strip of each plugin with a critical alert, the physician's, those of plugins with any alert, the
    /// peak, rest, and those of other established plugins.
    /// </summary>
    private List<Strip> ByImportance()
    {
        var alerts = Alert.AllOf(result);
        int? Rank(Strip strip)
        {
            var asker = result.EstablishedFirst()
                .FirstOrDefault(analysis => analysis.Result?.Moments.Any(one => one.Title == strip.Title) == true);
            var severity = alerts.Find(alert => alert.Found.Plugin.Id == asker?.Plugin.Id)?.Severity;
            return asker switch
            {
                _ when strip.IsChosen => 1,
                null => strip.Title == "Peak" ? 3 : 4,
                { Plugin.IsInvestigational: true } => null,
                _ when severity == Severity.Critical && asker.Result!.Moments[0].Title == strip.Title => 0,
                _ => severity is null ? 5 : 2,
            };
        }

        return [.. result.Strips.Where(strip => Rank(strip) is not null).OrderBy(Rank)];
    }

    private Picture Page(List<(Strip Strip, int Quarters)> strips, double room)
    {
        var page = new Picture(StripLayout.Width);
        var quarter = (room - TextStyle.Small.LineHeight - 4) / Quarters;
        var layouts = strips.ConvertAll(one => new StripLayout(one.Strip, result.Recording));
        foreach (var ((strip, quarters), layout) in strips.Zip(layouts))
        {
            var height = (quarters * quarter) - HeadingHeight - 2;
            var marked = layout.MarkedBeats(result.Rhythm);
            var (sheet, leadCount) = quarters == 1
                ? (layout.OneLead(LeadOf(strip), marked, height), 1)
                : layout.OneSheet(marked, height, hasRhythmRows: quarters == Quarters);
            var leads = leadCount < layout.LeadCount
                ? FormattableString.Invariant($"{leadCount} of {layout.LeadCount} leads")
                : null;
            var heading = Heading(strip.Title, Wording.Join("  ·  ", layout.When(result), leads));
            page.Append(heading, gap: page.Height > 0 ? 2 : 0);
            page.Append(sheet);
        }

        var isMarked = layouts.Exists(layout => layout.MarkedBeats(result.Rhythm).Count > 0);
        page.Paragraph(layouts[0].Caption(isMarked), 0, page.Height + 3, page.Width, TextStyle.Small, maxLines: 1);
        return page;
    }

    /// <summary>The lead that its title names, as in "Largest ST depression (V5)".</summary>
    private string? LeadOf(Strip strip) => result.Recording.Leads.Select(lead => lead.Lead.Name)
        .FirstOrDefault(name => strip.Title.Contains($"({name})", StringComparison.Ordinal));

    private static Picture Heading(string title, string aside)
    {
        var heading = new Picture(StripLayout.Width, HeadingHeight);
        var used = heading.Text(aside, heading.Width, TitleStyle.Baseline, TextStyle.Small, Align.Right);
        heading.Text(title, 0, TitleStyle.Baseline, TitleStyle, maxWidth: heading.Width - used - 8);
        return heading;
    }
}
