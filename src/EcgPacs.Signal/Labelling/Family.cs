using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Beats of one shape.</summary>
internal sealed class Family(int leadCount)
{
    private const float RecentBeats = 16;

    private readonly float[] recentWeights = new float[leadCount];
    private readonly float[] totalWeights = new float[leadCount];

    /// <summary>Its beats, in time order.</summary>
    public List<FoundBeat> Beats { get; } = [];

    /// <summary>The mean shape of its recent beats, which follows slow changes such as those of exercise.</summary>
    public float[] Recent { get; } = new float[leadCount * Shape.Length];

    /// <summary>The mean shape of all its beats.</summary>
    public float[] Mean { get; } = new float[leadCount * Shape.Length];

    public bool IsNormal { get; set; }

    /// <summary>Takes in a beat and its shape, both aligned to the family.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(FoundBeat beat, ReadOnlySpan<float> shape)
    {
        Beats.Add(beat);
        for (var lead = 0; lead < leadCount; lead++)
        {
            var (weight, start) = (beat.LeadWeights[lead], lead * Shape.Length);
            if (weight > 0)
            {
                recentWeights[lead] = recentWeights[lead] * (1 - 1 / RecentBeats) + weight;
                totalWeights[lead] += weight;
                var (recent, overall) = (weight / recentWeights[lead], weight / totalWeights[lead]);
                Vectors.Mix(Recent.AsSpan(start, Shape.Length), 1 - recent, shape[start..], recent);
                Vectors.Mix(Mean.AsSpan(start, Shape.Length), 1 - overall, shape[start..], overall);
            }
        }
    }

    /// <summary>The mean weight of each lead in its beats.</summary>
    public float[] MeanWeights() => Array.ConvertAll(totalWeights, total => total / Beats.Count);
}
