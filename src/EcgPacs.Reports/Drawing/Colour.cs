namespace EcgPacs.Reports;

/// <summary>An opaque colour. No meaning rests on colour alone, since reports are printed and faxed in grey.</summary>
internal readonly record struct Colour(int Rgb)
{
    public static readonly Colour Ink = new(0x18222D);
    public static readonly Colour Muted = new(0x5B6673);
    public static readonly Colour Rule = new(0xC5CCD4);
    public static readonly Colour Hairline = new(0xE2E6EA);
    public static readonly Colour White = new(0xFFFFFF);
    public static readonly Colour Navy = new(0x17446E);
    public static readonly Colour Red = new(0xB0261C);
    public static readonly Colour Green = new(0x23684A);
    public static readonly Colour Amber = new(0x925E00);

    /// <summary>The colour as a share of its full strength on white paper.</summary>
    public Colour Tint(double strength)
    {
        var rgb = Rgb;
        return new(Channel(16) | Channel(8) | Channel(0));

        int Channel(int shift) => (int)Math.Round(255 - (strength * (255 - ((rgb >> shift) & 0xFF)))) << shift;
    }
}
