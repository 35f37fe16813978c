using System.Text.RegularExpressions;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>Reads a WFDB record: a header, and signal files beside it.</summary>
internal static partial class WfdbReader
{
    public static RawStudy Read(string path, VoltageUnit? unit, IReadOnlyList<ChannelChoice> choices)
    {
        var record = new WfdbRecord(path);
        var signals = record.Layout.Signals;
        var candidates = choices.Count > 0
            ? ChannelChoice.Pick(choices, [.. signals.Select(signal => signal.Description)])
            : EcgChannels(signals);
        var perFrame = candidates.Max(channel => signals[channel.Index].SamplesPerFrame);
        var channels = candidates.FindAll(channel => signals[channel.Index].SamplesPerFrame == perFrame);
        var rateHz = record.Header.RateHz * perFrame;
        RecordingLimits.CheckRate(rateHz);

        var (parts, statedFrames) = record.Parts(channels.ConvertAll(channel => channel.Index));
        var endFrame = parts.LastOrDefault()?.EndFrame ?? 0;
        RecordingLimits.CheckStatedLength((double)endFrame * perFrame, statedFrames * perFrame, rateHz);
        RecordingLimits.CheckSize(rateHz, channels.Count, parts.Sum(part => part.FrameCount) * perFrame);
        var strips = Runs(parts).ConvertAll(run => Decode(run, channels.Count, perFrame, rateHz, unit));

        var (age, sex) = AgeAndSex([.. record.Header.Comments, .. record.Layout.Comments]);
        var header = RawStudy.HeaderOf(path, "WFDB") with
        {
            StartedAt = record.Header.StartedAt,
            Patient = new Patient { Sex = sex },
        };
        var read = parts.SelectMany(part => part.Files).SelectMany(file => file.Signals).ToList();
        return new RawStudy(header, rateHz, LeadNames.ToLeads(channels.Select(channel => channel.Label)), strips)
        {
            Clinical = new ClinicalData { AgeYears = age },
            CalibrationProblem = unit is null ? CalibrationProblem(read) : null,
            MissingEndSeconds = (statedFrames - endFrame) / record.Header.RateHz,
            StatesNoLength = record.Header is { FrameCount: null, Segments.Count: 0 },
            Warnings = [.. candidates.Except(channels).Select(channel => RawStudy.WarnOfLowerRate(channel.Label))],
        };
    }

    private static string? CalibrationProblem(List<WfdbSignal> signals) =>
        signals.Exists(signal => VoltageUnit.Parse(signal.Unit) is null)
            ? $"The unit in the header is not a voltage. {Amplitudes.UnitAdvice}"
        : signals.Exists(signal => signal.Gain is null)
            ? "The header gives no gain, which marks a signal as uncalibrated. "
                + "If the customary 200 steps a millivolt are right, say so with --unit mV."
        : null;

    /// <summary>The voltages that are not named as something else; failing those, what is named as an ECG.</summary>
    private static List<(int Index, string Label)> EcgChannels(IReadOnlyList<WfdbSignal> signals)
    {
        var all = signals.Select((signal, index) => (Index: index, Label: signal.Description)).ToList();
        var voltages = all.FindAll(channel =>
            VoltageUnit.Parse(signals[channel.Index].Unit) is not null && !LeadNames.IsOtherSignal(channel.Label));
        var channels = voltages.Count > 0 ? voltages : all.FindAll(channel => LeadNames.IsEcg(channel.Label));
        return channels.Count > 0
            ? channels
            : throw new InvalidDataException($"None of the record's signals is an ECG. {ChannelChoice.Advice}");
    }

    /// <summary>The parts that follow on each other with no gap.</summary>
    private static List<List<WfdbPart>> Runs(List<WfdbPart> parts)
    {
        var runs = new List<List<WfdbPart>>();
        foreach (var part in parts.Where(part => part.FrameCount > 0))
        {
            if (runs.Count == 0 || runs[^1][^1].EndFrame < part.StartFrame)
            {
                runs.Add([]);
            }

            runs[^1].Add(part);
        }

        return runs;
    }

    private static Strip Decode(List<WfdbPart> run, int leadCount, int perFrame, double rateHz, VoltageUnit? unit)
    {
        int SampleAt(long frame) => (int)(frame - run[0].StartFrame) * perFrame;
        var strip = Strip.Allocate(run[0].StartFrame * perFrame / rateHz, leadCount, SampleAt(run[^1].EndFrame));
        foreach (var part in run)
        {
            var stretch = strip.Slice(SampleAt(part.StartFrame), SampleAt(part.EndFrame), rateHz);
            foreach (var file in part.Files)
            {
                file.Decode(stretch, unit);
            }

            foreach (var absent in Enumerable.Range(0, leadCount).Except(part.Files.SelectMany(file => file.Leads)))
            {
                stretch.Leads[absent].Span.Fill(float.NaN);
            }
        }

        return strip;
    }

    /// <summary>
    /// Reads "age: 51", "&lt;sex&gt;: F", and the "69 M" that starts the comments of the MIT databases.
    /// </summary>
    private static (double? Age, Sex? Sex) AgeAndSex(IReadOnlyList<string> comments)
    {
        var matches = comments.SelectMany(comment => PatientComment().Matches(comment)).ToList();
        string? First(string group) => matches.Find(match => match.Groups[group].Success)?.Groups[group].Value;
        return (Plausible.AgeYears(Plausible.Number(First("age"))), Plausible.Sex(First("sex")));
    }

    [GeneratedRegex(
        @"(^|<)age>? ?: ?(?<age>[0-9]+)|\bsex>? ?: ?(?<sex>[a-z]+)|^(?<age>-?[0-9]+|\?) (?<sex>[MF])\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PatientComment();
}
