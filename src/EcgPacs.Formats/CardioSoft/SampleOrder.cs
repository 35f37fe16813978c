namespace EcgPacs.Formats;

/// <summary>
/// A way to cut a full disclosure into blocks. GE does not publish it, so it must prove itself on each file: a lead
/// goes on smoothly from one of its blocks to the next.
/// </summary>
internal sealed record SampleOrder(SampleText Samples, int LeadCount, int BlockLength)
{
    /// <summary>A join is rough if its step is so many times the largest of the four steps around it.</summary>
    private const double RoughRatio = 1.5;

    private const double BrokenRatio = 3;

    /// <summary>Pure noise makes a tenth of the joins rough, a real ECG fewer, and a wrong order about half.</summary>
    private const double MaxRoughShare = 0.12;

    private const int MinBlockLength = 25;

    /// <summary>How often every lead has had a whole block.</summary>
    public int Rounds => Samples.Count / RoundLength;

    private int RoundLength => LeadCount * BlockLength;

    /// <summary>Blocks of a second, or else of a line.</summary>
    /// <param name="isShort">True if the file is known to lack values.</param>
    public static SampleOrder Find(SampleText samples, int leadCount, double rateHz, bool isShort)
    {
        int[] lengths = [(int)Math.Round(rateHz), samples.FirstLineCount];
        return lengths
            .Where(length => length >= MinBlockLength && (long)length * leadCount <= samples.Count)
            .Select(length => new SampleOrder(samples, leadCount, length))
            .FirstOrDefault(order => leadCount == 1 || (order.IsContinuous(isShort) && !order.IsInterleaved()))
            ?? throw new InvalidDataException(
                "The samples of the full disclosure are not in the known order, a second of each lead in turn, or "
                + "some are lost: read so, the leads are not continuous. Export the test again, or only its strips.");
    }

    private bool IsContinuous(bool isShort)
    {
        IEnumerable<int> CountsByRound(double ratio) => Enumerable.Range(1, Rounds - 1)
            .Select(round => Enumerable.Range(0, LeadCount).Count(lead => JoinExceeds(ratio, round, lead)));

        // The root allows for chance: it is about three standard deviations.
        var joins = (Rounds - 1) * LeadCount;
        var isSmooth = CountsByRound(RoughRatio).Sum() <= MaxRoughShare * joins + Math.Sqrt(joins);

        // Values that were lost anywhere but at the end have shifted all that follow into other leads.
        var lacksValues = isShort || Samples.Count % RoundLength != 0;
        return isSmooth && !(lacksValues && CountsByRound(BrokenRatio).Any(broken => 2 * broken > LeadCount));
    }

    /// <summary>Rounding alone makes a step of 1 in a flat line.</summary>
    private bool JoinExceeds(double ratio, int round, int lead)
    {
        var next = round * RoundLength + lead * BlockLength;
        var last = next - RoundLength + BlockLength - 1;
        var before = Math.Max(Step(last - 2, last - 1), Step(last - 1, last));
        var after = Math.Max(Step(next, next + 1), Step(next + 1, next + 2));
        return Step(last, next) > ratio * Math.Max(before, after) + 1;
    }

    /// <summary>
    /// With a sample of each lead in turn, all steps are large and no join stands out. But then a value is nearer to
    /// that a frame later than to its neighbour. Mains hum can do the same, yet leaves a jump where a block ends.
    /// </summary>
    private bool IsInterleaved()
    {
        double toNeighbour = 0, toNextFrame = 0, atEnds = 0, frameBeforeEnds = 0;
        for (var end = BlockLength; end + LeadCount < Samples.Count; end += BlockLength)
        {
            var earlier = Math.Max(1, end - LeadCount);
            atEnds += Step(end - 1, end);
            frameBeforeEnds += Step(earlier - 1, earlier);
            for (var index = end - BlockLength; index < end - LeadCount; index += 7)
            {
                toNeighbour += Step(index, index + 1);
                toNextFrame += Step(index, index + LeadCount);
            }
        }

        return toNextFrame < 0.8 * toNeighbour && atEnds < 2 * frameBeforeEnds;
    }

    private long Step(int from, int to) => Math.Abs((long)Samples[to] - Samples[from]);
}
