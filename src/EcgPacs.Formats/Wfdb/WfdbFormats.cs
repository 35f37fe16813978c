namespace EcgPacs.Formats;

/// <summary>The formats of signal(5) in the WFDB Applications Guide.</summary>
internal static class WfdbFormats
{
    /// <summary>Each byte is the step from the sample before.</summary>
    public const int Differences = 8;

    public static SampleFormat Of(int number) => number switch
    {
        Differences => SampleFormat.Signed8,
        16 => SampleFormat.Signed16,
        24 => SampleFormat.Signed24,
        32 => SampleFormat.Signed32,
        61 => SampleFormat.Signed16BigEndian,
        80 => SampleFormat.Offset8,
        160 => SampleFormat.Offset16,
        212 => SampleFormat.Packed12,
        310 => SampleFormat.Packed10InHalves,
        311 => SampleFormat.Packed10,
        508 or 516 or 524 => throw new InvalidDataException(FormattableString.Invariant(
            $"The signals are FLAC (WFDB format {number}), which is not read. Export them in format 16 or 24.")),
        _ => throw new InvalidDataException(FormattableString.Invariant(
            $"WFDB format {number} cannot be read; 8, 16, 24, 32, 61, 80, 160, 212, 310 and 311 can.")),
    };
}
