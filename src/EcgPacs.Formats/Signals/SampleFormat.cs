using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace EcgPacs.Formats;

/// <summary>One channel of interleaved samples, and where its microvolts go.</summary>
internal sealed record ChannelTarget(int Column, Calibration Calibration, Memory<float> Microvolts);

/// <summary>A way to store whole numbers, and the decoder of interleaved channels that are stored so.</summary>
internal sealed class SampleFormat
{
    /// <summary>Small enough to stay in the processor's cache while each channel is picked from it.</summary>
    private const int ChunkSamples = 48 * 1024;

    private readonly Unpacker unpack;

    /// <summary>Of a group of packed samples, the bytes that hold the first one, two and so on.</summary>
    private readonly int[] groupBytes;

    private SampleFormat(int bits, Unpacker unpack)
        : this(bits, [bits / 8], unpack)
    {
    }

    private SampleFormat(int bits, int[] groupBytes, Unpacker unpack)
    {
        Bits = bits;
        this.groupBytes = groupBytes;
        this.unpack = unpack;
    }

    private delegate int Unpacker(ReadOnlySpan<byte> bytes, int index);

    public static SampleFormat Signed8 { get; } = new(8, (bytes, index) => (sbyte)bytes[index]);

    public static SampleFormat Unsigned8 { get; } = new(8, (bytes, index) => bytes[index]);

    public static SampleFormat Offset8 { get; } = new(8, (bytes, index) => bytes[index] + sbyte.MinValue);

    /// <summary>Two samples in three bytes; the middle byte holds the high bits of both.</summary>
    public static SampleFormat Packed12 { get; } = new(12, [2, 3], (bytes, index) => index % 2 == 0
        ? ((sbyte)(bytes[index / 2 * 3 + 1] << 4) << 4) | bytes[index / 2 * 3]
        : ((sbyte)(bytes[index / 2 * 3 + 1] & 0xF0) << 4) | bytes[index / 2 * 3 + 2]);

    /// <summary>Three samples in 32 bits, from the lowest bit up.</summary>
    public static SampleFormat Packed10 { get; } = new(10, [2, 3, 4], (bytes, index) =>
        BinaryPrimitives.ReadInt32LittleEndian(bytes[(index / 3 * 4)..]) << (22 - index % 3 * 10) >> 22);

    /// <summary>Three samples in two words: one in bits 1 to 10 of each, and the third in their top bits.</summary>
    public static SampleFormat Packed10InHalves { get; } = new(10, [2, 4, 4], (bytes, index) =>
    {
        var words = BinaryPrimitives.ReadInt32LittleEndian(bytes[(index / 3 * 4)..]);
        return (index % 3) switch
        {
            0 => words << 21 >> 22,
            1 => words << 5 >> 22,
            _ => (words >> 27 << 5) | ((words >> 11) & 0x1F),
        };
    });

    public static SampleFormat Signed16 { get; } =
        new(16, (bytes, index) => BinaryPrimitives.ReadInt16LittleEndian(bytes[(2 * index)..]));

    public static SampleFormat Signed16BigEndian { get; } =
        new(16, (bytes, index) => BinaryPrimitives.ReadInt16BigEndian(bytes[(2 * index)..]));

    public static SampleFormat Unsigned16 { get; } =
        new(16, (bytes, index) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[(2 * index)..]));

    public static SampleFormat Offset16 { get; } =
        new(16, (bytes, index) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[(2 * index)..]) + short.MinValue);

    public static SampleFormat Signed24 { get; } = new(24, (bytes, index) =>
        ((sbyte)bytes[3 * index + 2] << 16) | BinaryPrimitives.ReadUInt16LittleEndian(bytes[(3 * index)..]));

    public static SampleFormat Signed32 { get; } =
        new(32, (bytes, index) => BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * index)..]));

    public int Bits { get; }

    /// <summary>The most negative number of a signed format, by custom the mark of a missing sample.</summary>
    public int Lowest => -1 << (Bits - 1);

    public long SamplesIn(long byteCount) =>
        byteCount / groupBytes[^1] * groupBytes.Length + groupBytes.Count(bytes => bytes <= byteCount % groupBytes[^1]);

    public long BytesOf(long sampleCount)
    {
        var (groups, rest) = Math.DivRem(sampleCount, groupBytes.Length);
        return groups * groupBytes[^1] + (rest == 0 ? 0 : groupBytes[rest - 1]);
    }

    public int First(ReadOnlySpan<byte> bytes) => unpack(bytes, 0);

    /// <summary>Reads frames of so many samples until the targets, all of one length, are full.</summary>
    /// <param name="stream">It must be able to seek, and is left at any position.</param>
    /// <param name="perFrame">How many samples in a row each target has in a frame.</param>
    public void Decode(Stream stream, int frameWidth, IReadOnlyList<ChannelTarget> targets, int perFrame = 1)
    {
        // Each chunk starts with a whole group of packed samples.
        var chunkFrames = Math.Max(1, ChunkSamples / frameWidth / groupBytes.Length) * groupBytes.Length;
        var frameCount = targets.Count == 0 ? 0 : targets[0].Microvolts.Length / perFrame;
        var (origin, reading) = (stream.Position, new Lock());

        // Each core takes a part of its own, so that two do not wait for the same fresh page of memory.
        var partFrames = (frameCount / chunkFrames / Environment.ProcessorCount + 1) * chunkFrames;
        try
        {
            Parallel.For(0, (frameCount + partFrames - 1) / partFrames, part =>
                DecodePart(part * partFrames, Math.Min(frameCount, (part + 1) * partFrames)));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        void DecodePart(int start, int end)
        {
            var bytes = ArrayPool<byte>.Shared.Rent(chunkFrames * frameWidth * sizeof(int));
            var numbers = ArrayPool<int>.Shared.Rent(chunkFrames * perFrame);
            for (var first = start; first < end; first += chunkFrames)
            {
                var frames = Math.Min(chunkFrames, end - first);
                lock (reading)
                {
                    stream.Position = origin + BytesOf((long)first * frameWidth);
                    stream.ReadExactly(bytes, 0, (int)BytesOf(frames * frameWidth));
                }

                foreach (var (column, calibration, microvolts) in targets)
                {
                    PickRuns(bytes, column, frameWidth, perFrame, numbers.AsSpan(0, frames * perFrame));
                    calibration.Convert(numbers, microvolts.Span.Slice(first * perFrame, frames * perFrame));
                }
            }

            ArrayPool<byte>.Shared.Return(bytes);
            ArrayPool<int>.Shared.Return(numbers);
        }
    }

    /// <summary>Unpacks the first sample and each one a stride after it, until the numbers are full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pick(ReadOnlySpan<byte> bytes, int first, int stride, Span<int> numbers)
    {
        if (this == Signed16)
        {
            // Nearly all recordings have this format, so it is spared a call for each sample.
            var shorts = MemoryMarshal.Cast<byte, short>(bytes);
            for (int index = 0, source = first; index < numbers.Length; index++, source += stride)
            {
                numbers[index] = shorts[source];
            }

            return;
        }

        for (var index = 0; index < numbers.Length; index++)
        {
            numbers[index] = unpack(bytes, first + index * stride);
        }
    }

    private void PickRuns(ReadOnlySpan<byte> bytes, int first, int stride, int runLength, Span<int> numbers)
    {
        if (runLength == 1)
        {
            Pick(bytes, first, stride, numbers);
            return;
        }

        for (var run = 0; run < numbers.Length / runLength; run++)
        {
            Pick(bytes, first + run * stride, stride: 1, numbers.Slice(run * runLength, runLength));
        }
    }
}
