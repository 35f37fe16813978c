using static System.FormattableString;

namespace EcgPacs.Learning;

/// <summary>Users' text in messages, kept short and on one line.</summary>
internal static class Wording
{
    private const int MaxLength = 80;
    private const int MaxItems = 15;

    public static string Quote(string text) => $"\"{Shorten(text)}\"";

    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        var shown = string.Join(", ", all.Take(MaxItems).Select(Shorten));
        return all.Count > MaxItems ? Invariant($"{shown} and {all.Count - MaxItems} more") : shown;
    }

    /// <summary>Adds "heading: a, b." unless there are no items.</summary>
    public static void AddList(this List<string> sentences, string heading, IEnumerable<string> items)
    {
        if (List(items) is { Length: > 0 } list)
        {
            sentences.Add($"{heading}: {list}.");
        }
    }

    private static string Shorten(string text) =>
        string.Concat(text.Take(MaxLength).Select(c => char.IsControl(c) ? ' ' : c))
            + (text.Length > MaxLength ? "…" : "");
}
