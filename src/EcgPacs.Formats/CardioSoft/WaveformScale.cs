namespace EcgPacs.Formats;

/// <summary>The rate and the resolution that a section of a CardioSoft export states for its samples.</summary>
/// <param name="Problem">Why the calibration may not give microvolts; null if it does.</param>
internal sealed record WaveformScale(double RateHz, Calibration Calibration, string? Problem)
{
    public static WaveformScale Of(XmlPart section, VoltageUnit? unit)
    {
        var rateHz = section["SampleRate"].Number()
            ?? throw new InvalidDataException($"The section {section.Name} states no sampling rate.");
        RecordingLimits.CheckRate(rateHz);
        var resolution = section["Resolution"];
        var step = resolution.Number() is > 0 and var stated ? stated : (double?)null;
        unit ??= VoltageUnit.Parse(resolution?.Attribute("units")?.ToLowerInvariant().Split("per")[0].Split('/')[0]);
        var problem = (step, unit) switch
        {
            (null, _) => "The export states no resolution for its samples.",
            (_, null) => $"The export states no unit of voltage for its resolution. {Amplitudes.UnitAdvice}",
            _ => null,
        };
        var calibration = new Calibration((step ?? 1) * (unit?.Microvolts ?? 1), 0, SampleText.Missing);
        return new WaveformScale(rateHz, calibration, problem);
    }
}
