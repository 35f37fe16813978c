namespace EcgPacs.Testing;

/// <summary>
/// A sine in the modulation m(t) of the integral pulse frequency modulation (IPFM) model, in which the heart rate
/// is its trend times 1 + m(t). A tone of depth a has the power a²/2.
/// </summary>
/// <param name="FrequencyHz">Its frequency in Hz; above 0.</param>
/// <param name="Depth">Its amplitude at rest, as a fraction of the rate. All tones add up to 0.5 at most.</param>
public sealed record Tone(double FrequencyHz, double Depth)
{
    /// <summary>Its amplitude at the peak; null to keep <see cref="Depth"/> throughout.</summary>
    public double? PeakDepth { get; init; }

    internal double DepthAt(double effort) => double.Lerp(Depth, PeakDepth ?? Depth, effort);
}
