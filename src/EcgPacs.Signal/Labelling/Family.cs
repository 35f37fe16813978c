using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Beats of one shape.</summary>
internal sealed class Family(int leadCount)
{
    private const int RecentBeats = 16;

    private readonly float[] recentWeights = new float[leadCount];
    private readonly float[] totalWeights = new float[leadCount];

    /// <summary>What <see cref="Recent"/> was after every few beats.</summary>
    private readonly List<(double Seconds, float[] Shape)> history = [];

    /// <summary>Its beats, in time order.</summary>
    public List<FoundBeat> Beats { get; } = [];

    /// <summary>The mean shape of its recent beats, which follows slow changes such as those of exercise.</summary>
    public float[] Recent { get; } = new float[leadCount * Shape.Length];

    /// <summary>The mean shape of all its beats.</summary>
    public float[] Mean { get; } = new float[leadCount * Shape.Length];

    /// <summary>For each label, the <see cref="Sdk.Beat.Family"/> of its beats with that label.</summary>
    public int?[] NumberByLabel { get; } = new int?[(int)Sdk.BeatLabel.Other + 1];

    public bool IsNormal { get; set; }

    /// <summary>Whether it is the waves of an undulation, more than beats that are also seen outside one.</summary>
    public bool IsUndulating { get; set; }

    /// <summary>Whether it is ventricular where it stands alone, so that a run of it is ventricular too.</summary>
    public bool IsEctopic { get; set; }

    /// <summary>Whether it comes in runs, and is wider than the normal beats next to it.</summary>
    public bool IsWide { get; set; }

    /// <summary>The <see cref="Shape.Breadth"/> of its mean over that of another family's.</summary>
    public double BreadthOver(Family other) =>
        Shape.Breadth(Mean, MeanWeights()) / Shape.Breadth(other.Mean, MeanWeights());

    /// <summary>Its shape as it was around a time in seconds.</summary>
    public float[] ShapeAt(double seconds) =>
        history.Count == 0 ? Mean : history.MinBy(then => Math.Abs(then.Seconds - seconds)).Shape;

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
                recentWeights[lead] = recentWeights[lead] * (1 - 1f / RecentBeats) + weight;
                totalWeights[lead] += weight;
                var (recent, overall) = (weight / recentWeights[lead], weight / totalWeights[lead]);
                Vectors.Mix(Recent.AsSpan(start, Shape.Length), 1 - recent, shape[start..], recent);
                Vectors.Mix(Mean.AsSpan(start, Shape.Length), 1 - overall, shape[start..], overall);
            }
        }

        if (Beats.Count % RecentBeats == 0)
        {
            history.Add((Beats[^(RecentBeats / 2)].TimeSeconds, [.. Recent]));
        }
    }

    /// <summary>The mean weight of each lead in its beats.</summary>
    public float[] MeanWeights() => Array.ConvertAll(totalWeights, total => total / Beats.Count);
}
