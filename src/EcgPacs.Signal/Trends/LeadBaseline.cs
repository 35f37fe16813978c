using System.Numerics;
using System.Runtime.Intrinsics;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>A beat that counts in a lead, with the cubic in µV that the baseline follows from its knot.</summary>
/// <param name="Index">A position in <see cref="NormalBeats.Beats"/>.</param>
/// <param name="Cubic">The coefficients, from the constant (X) to the cubic (W).</param>
internal readonly record struct BeatBaseline(int Index, Vector4 Cubic)
{
    public double At(double seconds) => Cubic.X + seconds * (Cubic.Y + seconds * (Cubic.Z + seconds * Cubic.W));

    public Vector512<float> At(Vector512<float> seconds) => Vector512.Create(Cubic.X)
        + seconds * (Vector512.Create(Cubic.Y) + seconds * (Vector512.Create(Cubic.Z) + seconds * Cubic.W));
}

/// <summary>The spline baseline of one lead, and the rejection of jumps in it (Bailón 2002, section 2.1).</summary>
internal static class LeadBaseline
{
    public const double KnotCentreSeconds = -0.07, KnotWidthSeconds = 0.02;

    private const float MaxJumpMicrovolts = 600;

    /// <summary>
    /// Where such jumps are common, rejecting them biases the rest, because electrode motion is lopsided: the level
    /// leaps one way and creeps back. So a jump must also be 3 times what nine in ten of the lead's jumps stay under.
    /// </summary>
    private const float UsualJumpShare = 0.9f, MaxJumpInUsualJumps = 3;

    private const double MaxKnotSpacingSeconds = 3;

    /// <summary>The beats that count in a lead, in time order. The last of a run has no knot after it.</summary>
    public static List<BeatBaseline> Fit(NormalBeats normal, int leadIndex)
    {
        var indexes = WithSignal(normal, leadIndex);
        var (times, knots, jumps) = (new double[indexes.Count], new float[indexes.Count], new float[indexes.Count]);
        List<int> runStarts = [];
        for (var at = 0; at < indexes.Count; at++)
        {
            times[at] = normal.Beats[indexes[at]].TimeSeconds;
            knots[at] = (float)normal.Mean(indexes[at], leadIndex, normal.KnotSeconds, KnotWidthSeconds);
            if (at == 0 || normal.Segments[indexes[at]] != normal.Segments[indexes[at - 1]]
                || times[at] - times[at - 1] > MaxKnotSpacingSeconds)
            {
                runStarts.Add(at);
            }
            else
            {
                jumps[at] = Math.Abs(knots[at] - knots[at - 1]);
            }
        }

        var maxJump = Array.Exists(jumps, jump => jump > MaxJumpMicrovolts)
            ? Math.Max(MaxJumpMicrovolts, MaxJumpInUsualJumps * Statistics.Quantile(jumps, UsualJumpShare))
            : MaxJumpMicrovolts;
        var beats = new List<BeatBaseline>(indexes.Count);
        foreach (var (start, end) in runStarts.Zip([.. runStarts.Skip(1), indexes.Count]))
        {
            var spline = new BaselineSpline(times[start..end], knots[start..end]);
            for (var at = start; at + 1 < end; at++)
            {
                if (Math.Max(jumps[at], jumps[at + 1]) <= maxJump)
                {
                    beats.Add(new BeatBaseline(indexes[at], spline.Piece(at - start)));
                }
            }
        }

        return beats;
    }

    /// <summary>The beats at which the lead is neither flat nor clipped. Noise is left to the weights.</summary>
    private static List<int> WithSignal(NormalBeats normal, int leadIndex)
    {
        var problems = new Queue<LeadProblem>(normal.Context.Rhythm.LeadProblems
            .Where(problem => problem.LeadIndex == leadIndex && problem.Kind != LeadProblemKind.Noisy)
            .OrderBy(problem => problem.StartSeconds));
        var indexes = new List<int>(normal.Beats.Length);
        for (var index = 0; index < normal.Beats.Length; index++)
        {
            var time = normal.Beats[index].TimeSeconds;
            while (problems.TryPeek(out var past) && past.EndSeconds < time + BeatNoise.StartSeconds)
            {
                problems.Dequeue();
            }

            if (!problems.TryPeek(out var next) || next.StartSeconds >= time + BeatNoise.EndSeconds)
            {
                indexes.Add(index);
            }
        }

        return indexes;
    }
}
