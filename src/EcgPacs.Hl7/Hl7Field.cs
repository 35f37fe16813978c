using System.Globalization;

namespace EcgPacs.Hl7;

/// <summary>
/// The value of a field: repetitions of components of subcomponents, each counted from 1. Text goes in and comes
/// out plain: separators in it are escaped on the way. A string converts to a field of one component.
/// </summary>
public readonly record struct Hl7Field
{
    private const string ExplicitNull = "\"\"";

    internal Hl7Field(string encoded) => Encoded = encoded.Length == 0 ? null : encoded;

    /// <summary>Whether the field says nothing.</summary>
    public bool IsEmpty => Encoded.AsSpan().IndexOfAnyExcept("^~& ") < 0;

    /// <summary>Whether all that it says is <c>""</c>, which asks the receiver to delete its stored value.</summary>
    public bool IsDeletion =>
        !IsEmpty && new Hl7Field(Encoded!.Replace(ExplicitNull, "", StringComparison.Ordinal)).IsEmpty;

    /// <summary>The first component as it was sent, with its blanks.</summary>
    public string Text => Leaf(1, 1);

    /// <summary>The first component without surrounding blanks; null if there is none.</summary>
    public string? Value => this[1];

    /// <summary>The repetitions that have any characters.</summary>
    public IEnumerable<Hl7Field> Repetitions
    {
        get
        {
            for (int start = 0, end; start < Encoded?.Length; start = end + 1)
            {
                end = Encoded.IndexOf('~', start) is >= 0 and var next ? next : Encoded.Length;
                if (end > start)
                {
                    yield return new(Encoded[start..end]);
                }
            }
        }
    }

    private string? Encoded { get; }

    /// <summary>A part of the first repetition without surrounding blanks; null if it is empty or <c>""</c>.</summary>
    public string? this[int component, int subcomponent = 1] =>
        Leaf(component, subcomponent).Trim() is not ("" or ExplicitNull) and var text ? text : null;

    public static implicit operator Hl7Field(string? text) => new(Delimiters.EscapeText(text ?? ""));

    /// <summary>The field that <see cref="ToString"/> wrote.</summary>
    /// <exception cref="ArgumentException">The text would end the field or its segment.</exception>
    public static Hl7Field Parse(string? encoded) => encoded.AsSpan().ContainsAny("|\r\n")
        ? throw new ArgumentException("This is more than one field.", nameof(encoded))
        : new(encoded ?? "");

    /// <summary>A field of components, each a string or the result of <see cref="Subcomponents"/>.</summary>
    public static Hl7Field Components(params IEnumerable<Hl7Field> components) => Join('^', components, "^~");

    public static Hl7Field Subcomponents(params IEnumerable<Hl7Field> parts) => Join('&', parts, "^~&");

    /// <summary>Lines of text as the FT type, the only one that has line breaks.</summary>
    public static Hl7Field FormattedText(string text) =>
        new(string.Join(Delimiters.LineBreak, text.ReplaceLineEndings("\n").Split('\n').Select(Delimiters.EscapeText)));

    /// <summary>A number as the NM type: no exponent, at most 16 characters, rounded to at most six decimals.</summary>
    public static Hl7Field Number(double value)
    {
        if (!(Math.Abs(value) < 1e15))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "The NM type cannot hold this number.");
        }

        var text = value.ToString("0.######", CultureInfo.InvariantCulture);
        return new(text == "-0" ? "0" : text[..Math.Min(text.Length, 16)].TrimEnd('.'));
    }

    /// <summary>One component of the first repetition. A field that is deleted deletes each.</summary>
    public Hl7Field Component(int number) =>
        IsDeletion ? this : new(Part(Part(Encoded, '~', 1), '^', number).ToString());

    /// <summary>The first component as a number, with a point or a comma for decimals; null if it is none.</summary>
    public double? ToNumber() =>
        double.TryParse(Value?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number) ? number : null;

    /// <summary>The field as it stands in a message.</summary>
    public override string ToString() => Encoded ?? "";

    private static Hl7Field Join(char separator, IEnumerable<Hl7Field> parts, string forbidden) =>
        new(string.Join(separator, parts.Select(part => part.Encoded.AsSpan().ContainsAny(forbidden)
            ? throw new ArgumentException("A part has a deeper structure than its place allows.", nameof(parts))
            : part.Encoded)).TrimEnd(separator));

    private static ReadOnlySpan<char> Part(ReadOnlySpan<char> text, char separator, int position)
    {
        foreach (var part in text.Split(separator))
        {
            if (--position == 0)
            {
                return text[part];
            }
        }

        return [];
    }

    private string Leaf(int component, int subcomponent) =>
        Delimiters.Standard.Unescape(Part(Part(Part(Encoded, '~', 1), '^', component), '&', subcomponent).ToString());
}
