using System.Text;
using System.Text.RegularExpressions;
using EcgPacs.Sdk;

namespace EcgPacs.Formats;

/// <summary>Reads the ECG signals of an EDF, EDF+ or BDF file.</summary>
internal static partial class EdfReader
{
    /// <summary>A loss of unknown length must not count as negligible.</summary>
    private const double UnknownLossSeconds = 2 * Recording.NegligibleLossSeconds;

    public static RawStudy Read(string path, VoltageUnit? unit, IReadOnlyList<ChannelChoice> choices)
    {
        using var stream = File.OpenRead(path);
        var header = new EdfHeader(stream);
        var all = header.Signals.Where(signal => !signal.IsAnnotations).ToList();
        var candidates = choices.Count == 0
            ? EcgSignals(all)
            : ChannelChoice.Pick(choices, all.ConvertAll(signal => signal.Label))
                .ConvertAll(channel => all[channel.Index] with { Label = channel.Label });
        var perRecord = candidates.Max(signal => signal.SamplesPerRecord);
        var signals = candidates.FindAll(signal => signal.SamplesPerRecord == perRecord);
        var rateHz = Math.Round(perRecord / header.RecordSeconds, 9);
        var length = header.RecordCount * perRecord + SamplesInCutRecord(header, signals);
        var statedLength = (double)header.StatedRecords * perRecord;
        RecordingLimits.CheckRate(rateHz);
        RecordingLimits.CheckDuration(length / rateHz);
        RecordingLimits.CheckStatedLength(length, statedLength, rateHz);
        RecordingLimits.CheckSize(rateHz, signals.Count, length);

        var calibrations = signals.ConvertAll(signal => CalibrationOf(signal, unit));
        var whole = Strip.Allocate(0, signals.Count, length);
        var (record, starts, stages) = (new byte[header.RecordBytes], new List<Start>(), new List<Stage>());
        var stored = new int[perRecord];
        var annotations = header.Signals.Where(signal => signal.IsAnnotations).ToList();
        for (var first = 0; first < whole.Length; first += perRecord)
        {
            var isWhole = first / perRecord < header.RecordCount;
            var count = Math.Min(perRecord, whole.Length - first);
            stream.ReadExactly(record, 0, isWhole ? record.Length : header.CutRecordBytes);
            for (var lead = 0; lead < signals.Count; lead++)
            {
                header.Format.Pick(record, signals[lead].FirstSample, stride: 1, stored);
                calibrations[lead].Convert(stored, whole.Leads[lead].Span.Slice(first, count));
            }

            var notes = annotations.Where(_ => isWhole).SelectMany(signal => Notes(record, signal, header)).ToList();
            if (first == 0 || header.HasGaps)
            {
                AddIfAfterGap(starts, new Start(first, Onset(notes, header)), rateHz);
            }

            stages.AddRange(notes.Where(note => RecordingLimits.IsNear(note.Seconds))
                .Select(note => StageList.FromNote(note.Seconds, note.Text)).OfType<Stage>());
        }

        // Writers fill up the last record with the lowest number.
        MissingSamples.MarkSharedRuns(
            whole.Slice((whole.Length - 1) / perRecord * perRecord, whole.Length, rateHz).Leads,
            lead => calibrations[lead].ToMicrovolts(header.Format.Lowest),
            minLength: 2);
        var leads = LeadNames.ToLeads(signals.Select(signal => signal.Label)).Zip(signals, WithFilters);
        var studyHeader = RawStudy.HeaderOf(path, header.IsBdf ? "BDF" : "EDF") with
        {
            StartedAt = header.StartedAt,
            Patient = header.Patient,
            Device = header.Device,
        };
        var ends = starts.Skip(1).Select(start => start.Sample).Append(whole.Length);
        var strips = starts.Zip(
            ends, (start, end) => whole.Slice(start.Sample, end, rateHz) with { StartSeconds = start.Seconds });
        var isLossUnknown = header is { IsUncounted: true, CutRecordBytes: > 0 };
        return new RawStudy(studyHeader, rateHz, [.. leads], [.. strips])
        {
            Clinical = new ClinicalData { Stages = StageList.Merge(stages) },
            CalibrationProblem =
                unit is not null || signals.TrueForAll(signal => VoltageUnit.Parse(signal.Unit) is not null)
                    ? null
                    : $"The header states no unit of voltage. {Amplitudes.UnitAdvice}",
            MissingEndSeconds = Math.Max((statedLength - length) / rateHz, isLossUnknown ? UnknownLossSeconds : 0),
            StatesNoLength = header.IsUncounted,
            IsEndPadded = true,
            Warnings =
            [
                .. candidates.Except(signals).Select(signal => RawStudy.WarnOfLowerRate(signal.Label)),
                .. RawStudy.WarnOfSurplus(header.SurplusRecords * header.RecordSeconds),
            ],
        };
    }

    /// <summary>Those that every lead still has. In a file with gaps, the record has lost its time.</summary>
    private static long SamplesInCutRecord(EdfHeader header, List<EdfSignal> signals) => header.HasGaps
        ? 0
        : Math.Clamp(
            header.Format.SamplesIn(header.CutRecordBytes) - signals.Max(signal => signal.FirstSample),
            0,
            signals[0].SamplesPerRecord);

    private static List<EdfSignal> EcgSignals(List<EdfSignal> signals)
    {
        var voltages = signals.FindAll(signal =>
            (VoltageUnit.Parse(signal.Unit) is not null || signal.Unit.Length == 0)
            && !LeadNames.IsOtherSignal(signal.Label));
        var areAllUnnamed = signals.Count == 1 || signals.TrueForAll(signal => OnlyANumber().IsMatch(signal.Label));
        List<EdfSignal>[] choices =
        [
            voltages.FindAll(signal => LeadNames.IsEcg(signal.Label) || LeadNames.IsEcg(signal.Transducer)),
            signals.FindAll(signal => LeadNames.IsEcg(signal.Label)),
            areAllUnnamed ? voltages : [],
        ];
        return Array.Find(choices, found => found.Count > 0) ?? throw new InvalidDataException(
            "No signal is labelled as an ECG or a lead; the file has "
            + $"{ChannelChoice.List(signals.Select(signal => signal.Label))}. {ChannelChoice.Advice}");
    }

    private static Calibration CalibrationOf(EdfSignal signal, VoltageUnit? unit)
    {
        var range = Array.ConvertAll(signal.Range, text => EdfHeader.Number(text, "range of a signal"));
        var microvolts = (unit ?? VoltageUnit.Parse(signal.Unit) ?? VoltageUnit.Microvolt).Microvolts;
        var step = (range[1] - range[0]) / (range[3] - range[2]);
        return new Calibration(step * microvolts, (range[0] - range[2] * step) * microvolts);
    }

    private static Lead WithFilters(Lead lead, EdfSignal signal)
    {
        double? Edge(string kind) => Plausible.FilterHz(Plausible.Number(FilterEdge().Matches(signal.Prefiltering)
            .FirstOrDefault(match => match.Groups["kind"].Value == kind)?.Groups["hz"].Value));
        return lead with { HighPassHz = Edge("HP"), LowPassHz = Edge("LP") };
    }

    /// <summary>The time-stamped annotation lists of a record. The first gives the record's own onset.</summary>
    private static IEnumerable<(double Seconds, string Text)> Notes(byte[] record, EdfSignal signal, EdfHeader file) =>
        from list in Encoding.UTF8.GetString(
                record, (int)file.Format.BytesOf(signal.FirstSample), (int)file.Format.BytesOf(signal.SamplesPerRecord))
            .Split('\0', StringSplitOptions.RemoveEmptyEntries)
        let parts = list.Split('\u0014')
        let onset = Plausible.Number(parts[0].Split('\u0015')[0])
        where onset is not null
        from text in parts.Skip(1)
        select (onset.Value, text);

    private static double Onset(List<(double Seconds, string Text)> notes, EdfHeader header) =>
        notes is [var timeKeeping, ..] ? timeKeeping.Seconds
        : header.HasGaps ? throw new InvalidDataException("A data record of the EDF+D file does not state its time.")
        : 0;

    /// <summary>A record that does not follow on the one before starts a strip.</summary>
    private static void AddIfAfterGap(List<Start> starts, Start record, double rateHz)
    {
        var samplesLate = starts is [.., var last]
            ? (record.Seconds - last.Seconds) * rateHz - (record.Sample - last.Sample)
            : double.PositiveInfinity;
        if (samplesLate <= -1)
        {
            throw new InvalidDataException("The data records of the EDF+D file overlap or are out of order.");
        }

        if (samplesLate >= 1)
        {
            starts.Add(record);
            RecordingLimits.CheckSegments(starts.Count);
        }
    }

    [GeneratedRegex(@"(?<kind>HP|LP) ?: ?(?<hz>[0-9.,]+) ?Hz")]
    private static partial Regex FilterEdge();

    [GeneratedRegex(
        @"^(ch|chan|channel|kanal|sig|signal)?[ _#.-]*[0-9]*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OnlyANumber();

    private readonly record struct Start(int Sample, double Seconds);
}
