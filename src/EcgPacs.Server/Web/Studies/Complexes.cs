namespace EcgPacs.Server.Web.Studies;

/// <summary>The averaged normal beat at one moment of a test, and that of rest.</summary>
/// <param name="When">The moment for a reader.</param>
/// <param name="CalibrationProblem">Why the samples may not be true microvolts. There are then no figures.</param>
/// <param name="Now">Null if no normal beat lies within 10 s.</param>
/// <param name="Rest">That of the start, if no rest was recorded. Null if there is none.</param>
internal sealed record Complexes(
    double TimeSeconds, string When, string? CalibrationProblem, Complex? Now, Complex? Rest);

/// <summary>An averaged beat. Its times are in ms from the fiducial point, the centre of the QRS complex.</summary>
/// <param name="StartMs">The time of the first sample.</param>
/// <param name="StepMs">The time from one sample to the next.</param>
internal sealed record Complex(
    int BeatCount, double? BeatsPerMinute, double StartMs, double StepMs, double IsoelectricMs, double JMs,
    double StAfterJMs, IReadOnlyList<ComplexLead> Leads);

/// <param name="Microvolts">Against the isoelectric point. None if the lead could not be averaged.</param>
/// <param name="St">Null if the lead is too noisy there, as it is then for the report.</param>
internal sealed record ComplexLead(string Name, int[] Microvolts, StReading? St);

/// <summary>The ST segment as the report measures it, in figures and as a reader sees them.</summary>
/// <param name="UncertaintyMicrovolts">Half the width of the level's 95 % interval.</param>
internal sealed record StReading(
    double LevelMicrovolts, double UncertaintyMicrovolts, double SlopeMicrovoltsPerSecond)
{
    public string Level => Reports.Quantities.WithMinusSigns($"{Sdk.StText.Level(LevelMicrovolts)} {Sdk.StText.Unit}");

    public string Slope => Reports.Quantities.WithMinusSigns(Sdk.StText.Slope(SlopeMicrovoltsPerSecond));
}
