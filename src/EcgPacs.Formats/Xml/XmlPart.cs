namespace EcgPacs.Formats;

/// <summary>An element of an XML file. Names are matched without their namespace, and in any letter case.</summary>
internal sealed class XmlPart(string name, KeyValuePair<string, string>[] attributes)
{
    private List<XmlPart>? children;

    public string Name => name;

    /// <summary>Its own text, trimmed; null if it has none, or holds samples.</summary>
    public string? Text { get; set; }

    public SampleText? Samples { get; set; }

    public IReadOnlyList<XmlPart> Children => children ?? [];

    /// <summary>The texts in and below it, in their order.</summary>
    public IEnumerable<string> Texts => Children.SelectMany(child => child.Texts).Prepend(Text).OfType<string>();

    /// <summary>The first element on a path such as "Name/GivenName".</summary>
    public XmlPart? this[string path] => All(path).FirstOrDefault();

    public bool Is(string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);

    public void Add(XmlPart child) => (children ??= []).Add(child);

    public IEnumerable<XmlPart> All(string path)
    {
        IEnumerable<XmlPart> found = [this];
        foreach (var step in path.Split('/'))
        {
            found = found.SelectMany(part => part.Children).Where(child => child.Is(step));
        }

        return found;
    }

    public string? Attribute(string wanted) =>
        Array.Find(attributes, any => any.Key.Equals(wanted, StringComparison.OrdinalIgnoreCase)).Value;
}
