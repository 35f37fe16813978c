using EcgPacs.Sdk;

namespace EcgPacs.Testing;

/// <summary>
/// A beat as a sum of waves, with times from the QRS onset. Its fiducial is the QRS centre of gravity.
/// </summary>
internal sealed record BeatShape(double QrsSeconds, double FiducialSeconds, IReadOnlyList<Wave> Waves)
{
    public double Microvolts(LeadModel lead, double seconds) => Waves.Sum(wave => wave.Microvolts(lead, seconds));
}

/// <summary>The shape of each beat, at the effort of its time.</summary>
internal sealed class Heart(Scenario scenario, Course course)
{
    /// <summary>The ST segment is straight for this long after J, so every usual measuring point lies on it.</summary>
    private const double StraightStSeconds = 0.09;
    private const double StReferenceSeconds = 0.06;
    private const double CorrectedQtSeconds = 0.405;
    private const double NormalQrsSeconds = 0.09;
    private const double PqSegmentSeconds = 0.05;
    private const double VentricularQrsSeconds = 0.15;
    private const double PacedQrsSeconds = 0.16;
    private const double HighFrequencyHz = 200;
    private const double HighFrequencyMinimumRateHz = 500;
    private const double HysteresisSeconds = 180;

    /// <summary>Where the energy of the 12 leads is centred, as a share of the QRS duration.</summary>
    private const double NormalCentre = 0.49, WideCentre = 0.43;

    public BeatShape Shape(double seconds, BeatLabel label) =>
        label == BeatLabel.Ventricular ? Wide(seconds, VentricularQrsSeconds, 1, [])
        : scenario.Rhythm == RhythmKind.Paced ? Wide(seconds, PacedQrsSeconds, -1, [PWave(seconds, 1), Spike()])
        : Conducted(seconds, label);

    public double HighFrequencyMicrovolts(LeadModel lead) =>
        HighFrequencyAtRest * double.Hypot(lead[Part.HighFrequencyCosineShare], lead[Part.HighFrequencySineShare]);

    public double HighFrequencyReduction(LeadModel lead, double effort) =>
        scenario.Qrs.HighFrequencyReducedLeads?.Contains(lead.Name) == false
            ? 0
            : scenario.Qrs.HighFrequencyReductionPercent / 100 * Wave.Step(effort, 0.3, 0.8);

    /// <summary>The hysteresis of a lead; null unless its 3 minutes of recovery are simulated.</summary>
    public double? HysteresisMicrovolts(LeadModel lead) =>
        !course.HasExercise || scenario.RecoverySeconds < HysteresisSeconds ? null
        : scenario.Rhythm == RhythmKind.Paced ? 0
        : scenario.St.HysteresisMicrovolts * lead[Part.IschemiaShare];

    private double HighFrequencyAtRest =>
        scenario.SamplingRateHz < HighFrequencyMinimumRateHz || scenario.Rhythm == RhythmKind.Paced
            ? 0
            : scenario.Qrs.HighFrequencyMicrovolts;

    private BeatShape Conducted(double seconds, BeatLabel label)
    {
        var (effort, response) = (course.Effort(seconds), scenario.Qrs);
        var qrs = (response.DurationMs + effort * response.DurationChangeMs) / 1000;
        var qt = Qt(seconds, qrs);
        double Grown(double percent) => 1 + effort * percent / 100;
        Wave[] waves =
        [
            PWave(seconds, scenario.Rhythm == RhythmKind.Irregular ? 0 : label == BeatLabel.Normal ? 1 : -0.6),
            Wave.Hump(0, 0.36 * qrs, 2, 4, lead => lead[Part.Septal] * Grown(response.QChangePercent)),
            Wave.Hump(0.04 * qrs, 0.66 * qrs, 4, 4, lead => lead[Part.Anterior] * Grown(response.RChangePercent)),
            Wave.Hump(0.14 * qrs, 0.80 * qrs, 4, 4, lead => lead[Part.Lateral] * Grown(response.RChangePercent)),
            Wave.Hump(0.30 * qrs, qrs, 3, 2, lead => lead[Part.Late] * Grown(response.SChangePercent)),
            Wave.Hump(qrs + StraightStSeconds, qt, 2, 2, lead => lead[Part.T] * (1 - 0.25 * effort)),
            .. StSegment(seconds, qrs, qt),
            HighFrequency(qrs, effort, Math.Cos, Part.HighFrequencyCosineShare),
            HighFrequency(qrs, effort, Math.Sin, Part.HighFrequencySineShare),
        ];
        return new BeatShape(qrs, NormalCentre * qrs, waves);
    }

    /// <summary>A beat that starts in a ventricle: broad, with ST and T opposite to the QRS complex.</summary>
    private BeatShape Wide(double seconds, double qrs, double sign, Wave[] before) => new(
        qrs,
        WideCentre * qrs,
        [
            .. before,
            Wave.Hump(0, qrs, 2, 3, lead => sign * lead[Part.EctopicQrs]),
            Wave.Hump(0.4 * qrs, qrs, 2, 2, lead => 0.2 * sign * lead[Part.EctopicQrs]),
            Wave.Hump(0.7 * qrs, Qt(seconds, qrs) - 0.03, 2, 2, lead => -0.33 * sign * lead[Part.EctopicQrs]),
        ]);

    /// <summary>Fridericia's rule, plus what a wide QRS complex adds.</summary>
    private double Qt(double seconds, double qrs) =>
        CorrectedQtSeconds * Math.Cbrt(60 / course.BeatsPerMinute(seconds)) + qrs - NormalQrsSeconds;

    /// <summary>PR shortens from 165 ms at 60/min to 125 ms at 160/min, and the P wave grows.</summary>
    private Wave PWave(double seconds, double size)
    {
        var pr = 0.165 - 0.0004 * (course.BeatsPerMinute(seconds) - 60);
        var growth = 1 + 0.3 * course.Effort(seconds);
        return Wave.Hump(-pr, -PqSegmentSeconds, 2, 2, lead => size * growth * lead[Part.P]);
    }

    /// <summary>2 ms long, but never so short that it falls between two samples.</summary>
    private Wave Spike() =>
        new(-Math.Max(0.002, 1.01 / scenario.SamplingRateHz), 0, _ => 1, lead => -1.5 * lead[Part.EctopicQrs]);

    /// <summary>A level and a slope, which come in under the late QRS complex and fade under the T wave.</summary>
    private Wave[] StSegment(double seconds, double qrs, double qt)
    {
        var (effort, depression, start) = (course.Effort(seconds), DepressionMicrovolts(seconds), 0.5 * qrs);
        var peakSlope = scenario.St.Shape switch { StShape.Upsloping => 1500, StShape.Downsloping => -1000, _ => 0 };
        double Window(double time) => Wave.Step(time, start, qrs) * (1 - Wave.Step(time, qrs + StraightStSeconds, qt));
        return
        [
            new Wave(start, qt, Window, lead => lead[Part.RestSt] - depression * lead[Part.IschemiaShare]),
            new Wave(
                start,
                qt,
                time => Window(time) * (time - qrs - StReferenceSeconds),
                lead => double.Lerp(lead[Part.RestStSlopePerSecond], peakSlope * lead[Part.IschemiaShare], effort)),
        ];
    }

    /// <summary>A line over the effort e, plus in recovery an arch e(1 − e) whose mean is the hysteresis.</summary>
    private double DepressionMicrovolts(double seconds)
    {
        var (st, effort) = (scenario.St, course.Effort(seconds));
        var line = st.RestDepressionMicrovolts + effort * st.PeakDepressionMicrovolts;
        if (!course.HasExercise || seconds <= course.PeakSeconds)
        {
            return line;
        }

        var low = course.Effort(course.PeakSeconds + HysteresisSeconds);
        var meanArch = (1 - low) * (1 + 2 * low) / 6;
        return line + st.HysteresisMicrovolts * effort * (1 - effort) / meanArch;
    }

    /// <summary>
    /// A tone under a Hann window as long as the QRS complex, whose mean square is 3/16 of its height².
    /// </summary>
    private Wave HighFrequency(double qrs, double effort, Func<double, double> carrier, Part share) => new(
        0,
        qrs,
        time => (1 - Math.Cos(Math.Tau * time / qrs)) / 2
            * carrier(Math.Tau * HighFrequencyHz * (time - NormalCentre * qrs)),
        lead => HighFrequencyAtRest / Math.Sqrt(3.0 / 16) * lead[share] * (1 - HighFrequencyReduction(lead, effort)));
}
