using System.Numerics;
using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Plugins.Hfqrs;

/// <summary>The samples around one beat at a time.</summary>
/// <param name="length">How many; an odd number.</param>
internal sealed class BeatWindow(Recording recording, int length)
{
    private readonly float[] differences = new float[Padded(length)];
    private Segment? segment;
    private int start;

    public int Length => length;

    /// <summary>How long after the middle sample the wanted time is.</summary>
    public double OffGridSeconds { get; private set; }

    /// <summary>A length rounded up to whole vectors.</summary>
    public static int Padded(int count) =>
        (count + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <summary>False if the window would reach beyond its segment.</summary>
    public bool MoveTo(double middleSeconds)
    {
        if ((segment = recording.SegmentAt(middleSeconds)) is null)
        {
            return false;
        }

        var position = (middleSeconds - segment.StartSeconds) * recording.SamplingRateHz;
        OffGridSeconds = (position - Math.Round(position)) / recording.SamplingRateHz;
        start = (int)Math.Round(position) - length / 2;
        return start >= 1 && start + differences.Length <= segment.SampleCount;
    }

    /// <summary>Each sample minus the one before, in a padded buffer that the next call overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Differences(int lead)
    {
        var samples = segment!.Microvolts(lead)[(start - 1)..];
        for (var index = 0; index < differences.Length; index += Vector<float>.Count)
        {
            var steps = new Vector<float>(samples[(index + 1)..]) - new Vector<float>(samples[index..]);
            steps.CopyTo(differences, index);
        }

        return differences;
    }
}
