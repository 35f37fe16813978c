using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>The strips of a CardioSoft export: one in a resting ECG, and several with their times in a test.</summary>
internal static class CardioSoftStrips
{
    /// <summary>Times are whole seconds, so overlapping strips cannot be joined. This gap keeps them apart.</summary>
    private const double SeamSeconds = 0.1;

    /// <summary>Null if there are no samples.</summary>
    public static RawStudy? Read(XmlPart? section, StudyHeader header, VoltageUnit? unit)
    {
        var timed = section?.All("Strip").Where(strip => Waveforms(strip).Any()).ToList() ?? [];
        if (section is null || (timed.Count == 0 && !Waveforms(section).Any()))
        {
            return null;
        }

        var scale = WaveformScale.Of(section, unit);
        var pieces = new List<LeadPiece>();
        var end = double.NegativeInfinity;
        foreach (var strip in timed.OrderBy(StartOf).DefaultIfEmpty(section))
        {
            var start = strip == section ? 0 : StartOf(strip);
            var skipped = start < end ? (int)Math.Round((end + SeamSeconds - start) * scale.RateHz) : 0;
            foreach (var waveform in Waveforms(strip).Where(waveform => waveform.Samples!.Count > skipped))
            {
                var label = waveform.Attribute("lead")
                    ?? throw new InvalidDataException("A waveform of a strip does not name its lead.");
                pieces.Add(new LeadPiece(label, start, waveform.Samples!, scale.Calibration) { Skipped = skipped });
                end = Math.Max(end, start + waveform.Samples!.Count / scale.RateHz);
            }
        }

        var (leads, strips) = LeadPiece.Assemble(pieces, scale.RateHz);
        var study = new RawStudy(header, scale.RateHz, leads, strips)
        {
            CalibrationProblem = scale.Problem,
            Warnings = timed.Count == 0
                ? []
                : ["The export has no full disclosure, so only its strips were read. Export it for the whole test."],
        };
        Einthoven.Require(study, scale.Calibration.StepMicrovolts);
        return study;
    }

    private static IEnumerable<XmlPart> Waveforms(XmlPart strip) =>
        strip.All("WaveformData").Where(waveform => waveform.Samples!.Count > 0);

    private static double StartOf(XmlPart strip) => strip["Time"].Seconds()
        ?? throw new InvalidDataException("A strip has no time, so it cannot be placed among the others.");
}
