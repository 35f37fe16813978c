using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Weighs the channels block by block, each by how far its beats stand out of its noise.</summary>
internal sealed class ChannelMix
{
    /// <summary>
    /// No channel counts as more than this many usual beats, so an artefact in a few leads stays small.
    /// </summary>
    public const float LargestShare = 2;

    /// <summary>A channel this clear has half of the largest weight.</summary>
    private const float AmpleClarity = 10;

    /// <summary>The low band counts less than the high, since it also holds the T waves.</summary>
    private const float LowBandWeight = 0.55f;

    private readonly Channel[] channels;
    private readonly int blockCount;
    private readonly float[][] weights;

    /// <summary>Mixes channels, of which those at even places get a factor on their weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ChannelMix(Channel[] channels, float evenWeight)
    {
        (this.channels, blockCount) = (channels, channels[0].Noise.Length);
        weights = Array.ConvertAll(channels, channel => new float[channel.Noise.Length]);
        for (var block = 0; block < blockCount; block++)
        {
            var total = 1e-20f;
            for (var channel = 0; channel < weights.Length; channel++)
            {
                // The weight grows steeply while noise matters, and levels off once the channel is clear.
                var clarity = channels[channel].Clarity(block) / AmpleClarity;
                var cube = clarity * clarity * clarity;
                total += weights[channel][block] = cube / (1 + cube) * (channel % 2 == 0 ? evenWeight : 1);
            }

            foreach (var byBlock in weights)
            {
                byBlock[block] /= total;
            }
        }
    }

    public static ChannelMix OfBothBands(FilteredSegment segment) => new(segment.Channels, LowBandWeight);

    public static ChannelMix OfLowBand(FilteredSegment segment) =>
        new([.. segment.Channels.Where((_, index) => index % 2 == 0)], 1);

    public static ChannelMix OfProminences(FilteredSegment segment) => new(segment.Prominences, 1);

    /// <summary>A channel's share in a block. The shares add up to 1, or to 0 if every lead is off.</summary>
    public float Weight(int channel, int block) => weights[channel][block];

    /// <summary>The mixed envelope by frame, in which a usual beat is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Envelope(float largestShare = LargestShare)
    {
        var mixed = new float[channels[0].Envelope.Length];
        for (var index = 0; index < weights.Length; index++)
        {
            var channel = channels[index];
            for (var block = 0; block < blockCount; block++)
            {
                var frames = Grid.Block(channel.Envelope, block, Grid.BlockFrames);
                var target = Grid.Block(mixed, block, Grid.BlockFrames);
                Add(target, frames, 1 / channel.Signal[block], Weight(index, block), largestShare);
            }
        }

        return mixed;
    }

    /// <summary>Adds a channel's share of some values, which a scale brings to 1 at a usual beat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<float> mixed, ReadOnlySpan<float> values, float scale, float weight, float largestShare)
    {
        values = values[..mixed.Length];
        var (limit, index) = (new Vector<float>(largestShare), 0);
        for (; index <= mixed.Length - Vector<float>.Count; index += Vector<float>.Count)
        {
            var share = Vector.ClampNative(Vectors.Load(values, index) * scale, -limit, limit);
            Vectors.Store(Vectors.Load(mixed, index) + share * weight, mixed, index);
        }

        for (; index < mixed.Length; index++)
        {
            mixed[index] += weight * Math.Clamp(values[index] * scale, -largestShare, largestShare);
        }
    }
}
