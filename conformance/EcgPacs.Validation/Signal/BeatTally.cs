using EcgPacs.Sdk;

namespace EcgPacs.Validation;

/// <summary>How many of the labelled things were found, and how many were found that are not there.</summary>
internal readonly record struct Tally(int Found, int Missed, int False)
{
    public double SensitivityPercent => 100.0 * Found / (Found + Missed);

    public double PredictivityPercent => 100.0 * Found / (Found + False);

    public static Tally operator +(Tally left, Tally right) =>
        new(left.Found + right.Found, left.Missed + right.Missed, left.False + right.False);

    public static Tally Of(bool isThere, bool isFound) =>
        new(isThere && isFound ? 1 : 0, isThere && !isFound ? 1 : 0, !isThere && isFound ? 1 : 0);

    public Figure[] Floors(string name, double sensitivityPercent, double predictivityPercent) =>
    [
        Figure.AtLeast($"{name} sensitivity", SensitivityPercent, sensitivityPercent),
        Figure.AtLeast($"{name} positive predictivity", PredictivityPercent, predictivityPercent),
    ];

    public override string ToString() => $"{SensitivityPercent:0.00} / {PredictivityPercent:0.00}";
}

/// <summary>A beat-by-beat comparison after ANSI/AAMI EC57, but with no learning period.</summary>
internal readonly record struct BeatTally(Tally Beats, Tally Ventricular, Tally Supraventricular)
{
    private const double WindowSeconds = 0.150;

    public static BeatTally operator +(BeatTally left, BeatTally right) => new(
        left.Beats + right.Beats, left.Ventricular + right.Ventricular, left.Supraventricular + right.Supraventricular);

    /// <summary>Fusion and unclassifiable beats count neither for nor against a ventricular label.</summary>
    public static BeatTally Of(IReadOnlyList<Annotation> annotations, IReadOnlyList<Beat> beats) =>
        Pairs(annotations, beats).Aggregate(default(BeatTally), (sum, pair) => sum + new BeatTally(
            Tally.Of(pair.Label is not null, pair.Beat is not null),
            pair.Label?.Symbol is 'F' or 'Q'
                ? default
                : Tally.Of(pair.Label?.IsVentricular == true, pair.Beat?.Label == BeatLabel.Ventricular),
            Tally.Of(pair.Label?.IsSupraventricular == true, pair.Beat?.Label == BeatLabel.Supraventricular)));

    /// <summary>Each label with its beat, and those that have no partner. Ventricular flutter is left out.</summary>
    public static IEnumerable<(Annotation? Label, Beat? Beat)> Pairs(
        IReadOnlyList<Annotation> annotations, IReadOnlyList<Beat> beats)
    {
        var flutter = annotations.Where(mark => mark.Symbol == '[')
            .Zip(annotations.Where(mark => mark.Symbol == ']')).ToArray();
        var next = 0;
        foreach (var label in annotations.Where(annotation => annotation.IsBeat))
        {
            for (; next < beats.Count && (beats[next].TimeSeconds < label.Seconds - WindowSeconds
                || (next + 1 < beats.Count && Distance(next + 1, label) < Distance(next, label))); next++)
            {
                if (!IsInFlutter(beats[next]))
                {
                    yield return (null, beats[next]);
                }
            }

            yield return (label, next < beats.Count && Distance(next, label) <= WindowSeconds ? beats[next++] : null);
        }

        foreach (var beat in beats.Skip(next).Where(beat => !IsInFlutter(beat)))
        {
            yield return (null, beat);
        }

        double Distance(int beat, Annotation label) => Math.Abs(beats[beat].TimeSeconds - label.Seconds);

        bool IsInFlutter(Beat beat) =>
            flutter.Any(
                episode => beat.TimeSeconds >= episode.First.Seconds && beat.TimeSeconds <= episode.Second.Seconds);
    }
}
