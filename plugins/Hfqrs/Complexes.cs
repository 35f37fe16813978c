using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Plugins.Hfqrs;

/// <summary>The high-frequency part of every normal QRS complex in every lead, and the noise beside it.</summary>
internal sealed class Complexes
{
    /// <summary>Room at each end of the resting complex for it to widen.</summary>
    private const double MarginSeconds = 0.01;

    /// <summary>
    /// The stretch on each side that shows the mains; the later one, in the ST segment, shows the noise.
    /// </summary>
    private const double FlankSeconds = 0.1;

    /// <summary>Complexes differ by about this much without any noise, so no beat counts as better than it.</summary>
    private const float LeastNoiseMicrovolts = 0.5f;

    private const int BeatsToChooseMains = 30;

    private readonly Spectrum[] spectra;
    private readonly float[] noisePowers;

    private Complexes(double[] timesSeconds, int leadCount, double qrsSeconds)
    {
        (TimesSeconds, LeadCount, QrsSeconds) = (timesSeconds, leadCount, qrsSeconds);
        noisePowers = new float[timesSeconds.Length * leadCount];
        spectra = new Spectrum[noisePowers.Length];
    }

    /// <summary>The middle of each complex.</summary>
    public double[] TimesSeconds { get; }

    public int LeadCount { get; }

    public double QrsSeconds { get; }

    public ref Spectrum this[int beat, int lead] => ref spectra[Slot(beat, lead)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complexes Of(Recording recording, Rhythm rhythm, CancellationToken cancellation)
    {
        var (rateHz, qrsSeconds) = (recording.SamplingRateHz, rhythm.QrsDurationMs!.Value / 1000);
        var qrsLength = 2 * (int)((qrsSeconds / 2 + MarginSeconds + BandPass.TaperSeconds) * rateHz) + 1;
        var flankLength = (int)(FlankSeconds * rateHz);
        var window = new BeatWindow(recording, qrsLength + 2 * flankLength);
        var complexes = new Complexes([.. Middles(rhythm).Where(window.MoveTo)], recording.Leads.Count, qrsSeconds);

        var mains = complexes.StrongerMains(window, flankLength, rateHz);
        var (qrs, flank) = (new BandPass(qrsLength, rateHz, qrsSeconds), new BandPass(flankLength, rateHz, qrsSeconds));
        for (var beat = 0; beat < complexes.TimesSeconds.Length; beat++)
        {
            cancellation.ThrowIfCancellationRequested();
            window.MoveTo(complexes.TimesSeconds[beat]);
            var ontoGrid = Spectrum.Advance(window.OffGridSeconds);
            for (var lead = 0; lead < complexes.LeadCount; lead++)
            {
                var differences = window.Differences(lead);
                mains.Apply(differences);
                complexes[beat, lead] = qrs.Apply(differences.AsSpan(flankLength, qrsLength)) * ontoGrid;
                var noise = flank.Apply(differences.AsSpan(flankLength + qrsLength, flankLength));
                complexes.noisePowers[complexes.Slot(beat, lead)] = noise.Power * qrs.NoiseGain / flank.NoiseGain;
            }
        }

        foreach (var problem in rhythm.LeadProblems)
        {
            complexes.LeaveOut(problem, window.Length / rateHz / 2);
        }

        return complexes;
    }

    /// <summary>What noise adds to the mean square of a complex, in µV²; infinite where the lead is unfit.</summary>
    public float NoisePower(int beat, int lead) => noisePowers[Slot(beat, lead)];

    /// <summary>The inverse of the noise power; 0 where the lead is unfit.</summary>
    public float Weight(int beat, int lead) =>
        1 / (NoisePower(beat, lead) + LeastNoiseMicrovolts * LeastNoiseMicrovolts);

    /// <summary>The index of the first complex at or after a time; their count if there is none.</summary>
    public int FirstFrom(double seconds) => Array.BinarySearch(TimesSeconds, seconds) is var at && at < 0 ? ~at : at;

    /// <summary>The fiducial point is the centre of gravity, which need not be half way through the complex.</summary>
    private static IEnumerable<double> Middles(Rhythm rhythm)
    {
        var normal = rhythm.Beats.Where(beat => beat.Label == BeatLabel.Normal).ToList();
        var offsetSeconds = normal.Average(beat =>
            (beat.QrsOnsetSeconds + beat.QrsOffsetSeconds) / 2 - beat.TimeSeconds);
        return normal.Select(beat => beat.TimeSeconds + (offsetSeconds ?? 0));
    }

    private int Slot(int beat, int lead) => beat * LeadCount + lead;

    private MainsCanceller StrongerMains(BeatWindow window, int flankLength, double rateHz)
    {
        MainsCanceller[] candidates =
            [new(50, window.Length, flankLength, rateHz), new(60, window.Length, flankLength, rateHz)];

        // Logarithms, so that one artefact does not decide.
        return candidates.MaxBy(mains => TimesSeconds.Take(BeatsToChooseMains).Where(window.MoveTo).Sum(_ =>
            Enumerable.Range(0, LeadCount).Sum(lead => Math.Log(1 + mains.Apply(window.Differences(lead))))))!;
    }

    private void LeaveOut(LeadProblem problem, double reachSeconds)
    {
        var end = FirstFrom(problem.EndSeconds + reachSeconds);
        for (var beat = FirstFrom(problem.StartSeconds - reachSeconds); beat < end; beat++)
        {
            noisePowers[Slot(beat, problem.LeadIndex)] = float.PositiveInfinity;
        }
    }
}
