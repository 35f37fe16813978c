namespace EcgPacs.Hl7;

/// <summary>A segment, built as <c>new Hl7Segment("PID") { [3] = "P1", [8] = "F" }</c>.</summary>
public sealed class Hl7Segment(string name)
{
    private readonly List<Hl7Field> fields = [];

    public string Name { get; } = name;

    /// <summary>MSH-1 and MSH-2 are the separators, which belong to the encoding and not to the content.</summary>
    private int FirstField => Name == "MSH" ? 3 : 1;

    /// <summary>A field by its number in the standard. One that is absent is empty.</summary>
    public Hl7Field this[int number]
    {
        get => fields.ElementAtOrDefault(number - FirstField);
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(number, FirstField);
            while (fields.Count <= number - FirstField)
            {
                fields.Add(default);
            }

            fields[number - FirstField] = value;
        }
    }

    /// <summary>The segment as it stands in a message, without its carriage return.</summary>
    public override string ToString() =>
        $"{(Name == "MSH" ? @"MSH|^~\&" : Name)}|{string.Join('|', fields)}".TrimEnd('|');

    internal static Hl7Segment Parse(string line, Delimiters delimiters)
    {
        var parts = line.Split(delimiters.Field);
        var segment = new Hl7Segment(parts[0]);
        segment.fields.AddRange(
            parts.Skip(segment.Name == "MSH" ? 2 : 1).Select(part => new Hl7Field(delimiters.ToStandard(part))));
        return segment;
    }
}
