namespace EcgPacs.Signal;

/// <summary>
/// The time scales of detection and labelling. Each lead is resampled once, so that all later work is the same at
/// any sampling rate, and small. A position is a number of these samples from the start of a segment.
/// </summary>
internal static class Grid
{
    public const int RateHz = 125;

    /// <summary>Envelopes have one value for each frame of 32 ms.</summary>
    public const int FrameSamples = 4;

    /// <summary>Signal and noise levels have one value for each block of about half a second.</summary>
    public const int BlockFrames = 16;

    public const int BlockSamples = BlockFrames * FrameSamples;
    public const double BlockSeconds = (double)BlockSamples / RateHz;

    public static int FrameCount(int sampleCount) => (sampleCount + FrameSamples - 1) / FrameSamples;

    public static int BlockAt(double position) => (int)position / BlockSamples;

    /// <summary>The samples or frames that make up a block, of which the last may be short.</summary>
    public static Span<float> Block(float[] values, int block, int length) =>
        values.AsSpan(block * length, Math.Min(length, values.Length - block * length));
}
