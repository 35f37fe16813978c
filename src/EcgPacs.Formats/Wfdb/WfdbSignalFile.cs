namespace EcgPacs.Formats;

/// <summary>A file with frames of one or more signals, which all have the format and the offset of the first.</summary>
internal sealed class WfdbSignalFile
{
    /// <summary>What header(5) assumes for an uncalibrated signal.</summary>
    private const double AssumedGain = 200;

    private readonly string path;
    private readonly SampleFormat format;
    private readonly long byteOffset;
    private readonly int frameWidth;
    private readonly List<(WfdbSignal Signal, int Column, int Lead)> wanted = [];

    /// <param name="signals">All in the file, each with its place among the leads, or −1 if it is not read.</param>
    public WfdbSignalFile(string headerPath, IReadOnlyList<(WfdbSignal Signal, int Lead)> signals)
    {
        var first = signals[0].Signal;
        var name = LeadNames.Clean(first.FileName);
        if (signals.Any(other => other.Signal.Format != first.Format))
        {
            throw new InvalidDataException($"The signals of {name} have different formats.");
        }

        format = WfdbFormats.Of(first.Format);
        byteOffset = first.ByteOffset;
        path = WfdbHeader.PathBeside(headerPath, first.FileName);
        foreach (var (signal, lead) in signals)
        {
            if (lead >= 0)
            {
                wanted.Add((signal, frameWidth, lead));
            }

            frameWidth += signal.SamplesPerFrame;
        }

        var file = File.Exists(path)
            ? File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path)
            : throw new InvalidDataException($"The signal file {name} is missing.");
        StoredFrames = format.SamplesIn(Math.Max(0, file.Length - byteOffset)) / frameWidth;
    }

    public long StoredFrames { get; }

    public IEnumerable<WfdbSignal> Signals => wanted.Select(one => one.Signal);

    public IEnumerable<int> Leads => wanted.Select(one => one.Lead);

    /// <summary>Fills the file's leads of a strip.</summary>
    public void Decode(Strip strip, VoltageUnit? unit)
    {
        // A skewed signal starts some frames into the file, and so ends that much later, or is missing at its end.
        var perFrame = wanted[0].Signal.SamplesPerFrame;
        var skew = wanted.Max(one => one.Signal.Skew);
        var length = Math.Min(StoredFrames * perFrame, strip.Length + (long)skew * perFrame);
        RecordingLimits.CheckSamples(wanted.Count, length);
        var targets = wanted.ConvertAll(one => new ChannelTarget(
            one.Column,
            one.Signal.Format == WfdbFormats.Differences ? new Calibration(1, 0) : CalibrationOf(one.Signal, unit),
            skew == 0 ? strip.Leads[one.Lead] : new float[length]));
        using var stream = File.OpenRead(path);
        stream.Position = byteOffset;
        format.Decode(stream, frameWidth, targets, perFrame);
        foreach (var ((signal, _, lead), target) in wanted.Zip(targets))
        {
            var samples = target.Microvolts.Span;
            if (signal.Format == WfdbFormats.Differences)
            {
                AddUp(samples, signal.InitialValue, CalibrationOf(signal, unit));
            }

            if (skew > 0)
            {
                var aligned = samples[(int)Math.Min(length, (long)signal.Skew * perFrame)..];
                strip.Leads[lead].Span.Fill(float.NaN);
                aligned[..Math.Min(aligned.Length, strip.Length)].CopyTo(strip.Leads[lead].Span);
            }
        }
    }

    private static void AddUp(Span<float> steps, int stored, Calibration calibration)
    {
        foreach (ref var sample in steps)
        {
            stored += (int)sample;
            sample = calibration.ToMicrovolts(stored);
        }
    }

    private Calibration CalibrationOf(WfdbSignal signal, VoltageUnit? unit)
    {
        var microvolts = (unit ?? VoltageUnit.Parse(signal.Unit) ?? VoltageUnit.Millivolt).Microvolts;
        var step = microvolts / (signal.Gain ?? AssumedGain);
        return new Calibration(step, -signal.Baseline * step, format.Lowest);
    }
}
