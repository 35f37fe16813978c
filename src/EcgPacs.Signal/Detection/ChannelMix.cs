using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Weighs the channels block by block, each by how far its beats stand out of its noise.</summary>
internal sealed class ChannelMix
{
    private readonly FilteredSegment segment;
    private readonly float[][] weights;

    /// <summary>No channel counts as more than this many usual beats, so an artefact in a few leads stays small.</summary>
    private readonly float largestShare = 2f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChannelMix(FilteredSegment segment)
    {
        this.segment = segment;
        weights = Array.ConvertAll(segment.Channels, _ => new float[segment.BlockCount]);
        var (clear, lowGain) = (8f, 1f);
        for (var block = 0; block < segment.BlockCount; block++)
        {
            var total = 1e-20f;
            for (var channel = 0; channel < weights.Length; channel++)
            {
                // The weight grows steeply while noise matters, and levels off once the channel is clear.
                var clarity = segment.Channels[channel].Clarity(block) / clear;
                var cube = clarity * clarity * clarity;
                total += weights[channel][block] = cube / (1 + cube) * (channel % 2 == 0 ? lowGain : 1);
            }

            foreach (var byBlock in weights)
            {
                byBlock[block] /= total;
            }
        }
    }

    /// <summary>A channel's share in a block. The shares add up to 1, or to 0 if every lead is off.</summary>
    public float Weight(int channel, int block) => weights[channel][block];

    /// <summary>The mixed envelope by frame, in which a usual beat is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Envelope()
    {
        var mixed = new float[segment.FrameCount];
        for (var index = 0; index < weights.Length; index++)
        {
            var channel = segment.Channels[index];
            for (var block = 0; block < segment.BlockCount; block++)
            {
                var frames = Grid.Block(channel.Envelope, block, Grid.BlockFrames);
                Add(Grid.Block(mixed, block, Grid.BlockFrames), frames, 1 / channel.Signal[block], index, block);
            }
        }

        return mixed;
    }

    /// <summary>Adds a channel's share of some values, which a scale brings to 1 at a usual beat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Span<float> mixed, ReadOnlySpan<float> values, float scale, int channel, int block)
    {
        values = values[..mixed.Length];
        var (weight, limit, index) = (weights[channel][block], new Vector<float>(largestShare), 0);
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
