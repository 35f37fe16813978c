namespace EcgPacs.Reports;

/// <summary>An opaque colour. No meaning rests on colour alone, since reports are printed and faxed in grey.</summary>
internal readonly record struct Colour(int Rgb)
{
    public static readonly Colour Ink = new(0x18222D);
    public static readonly Colour Muted = new(0x5B6673);
    public static readonly Colour Rule = new(0xC5CCD4);
    public static readonly Colour Hairline = new(0xE2E6EA);
    public static readonly Colour Navy = new(0x17446E);
    public static readonly Colour Red = new(0xB0261C);
    public static readonly Colour Green = new(0x23684A);
    public static readonly Colour Amber = new(0x925E00);

    public int RedPart => Rgb >> 16;

    public int GreenPart => (Rgb >> 8) & 0xFF;

    public int BluePart => Rgb & 0xFF;

    /// <summary>The colour as a share of its full strength on white paper.</summary>
    public Colour Tint(double strength)
    {
        return new((Paler(RedPart) << 16) | (Paler(GreenPart) << 8) | Paler(BluePart));

        int Paler(int part) => (int)Math.Round(255 - (strength * (255 - part)));
    }
}
