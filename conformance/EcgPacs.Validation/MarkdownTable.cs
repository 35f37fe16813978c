namespace EcgPacs.Validation;

/// <summary>
/// A table of text. The program runs under the invariant culture, so cells may be interpolated strings.
/// </summary>
internal sealed class MarkdownTable(params string[] headings)
{
    private readonly List<string> lines = [Line(headings), $"|{string.Concat(headings.Select(_ => "---|"))}"];

    public void Add(params string[] cells) => lines.Add(Line(cells));

    public override string ToString() => string.Join('\n', lines);

    private static string Line(string[] cells) => $"| {string.Join(" | ", cells)} |";
}
