namespace EcgPacs.Formats;

internal sealed record VoltageUnit(string Name, double Microvolts)
{
    public static VoltageUnit Nanovolt { get; } = new("nV", 1e-3);

    public static VoltageUnit Microvolt { get; } = new("uV", 1);

    public static VoltageUnit Millivolt { get; } = new("mV", 1e3);

    public static VoltageUnit Volt { get; } = new("V", 1e6);

    /// <summary>The unit in any of its usual spellings; null if the text is not a voltage.</summary>
    public static VoltageUnit? Parse(string? text) => Bare(text ?? "") switch
    {
        "nv" or "nanovolt" => Nanovolt,
        "uv" or "\u00B5v" or "\u03BCv" or "microvolt" or "uvolt" => Microvolt,
        "mv" or "millivolt" or "mvolt" => Millivolt,
        "v" or "volt" => Volt,
        _ => null,
    };

    private static string Bare(string text) =>
        text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant().TrimEnd('s');
}
