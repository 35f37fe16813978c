using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>The unbroken signal of a CardioSoft export: a block of each lead in turn, then the next blocks.</summary>
internal static class FullDisclosure
{
    /// <summary>Null if the section is missing, or holds less than a second.</summary>
    public static RawStudy? Read(XmlPart? section, StudyHeader header, VoltageUnit? unit)
    {
        if (section?["FullDisclosureData"]?.Samples is not { Count: >= RecordingLimits.MinRateHz } samples)
        {
            return null;
        }

        var scale = WaveformScale.Of(section, unit);
        var labels = LabelsOf(section);
        if (samples.Count < labels.Length * scale.RateHz)
        {
            return null;
        }

        var stated = (section["FullDisclosureData/SampleCountTotal"] ?? section["SampleCountTotal"]).Number();
        if (stated < samples.Count)
        {
            throw new InvalidDataException(
                Invariant($"The full disclosure states {stated} values and holds {samples.Count}."));
        }

        var order = SampleOrder.Find(samples, labels.Length, scale.RateHz, isShort: stated > samples.Count);
        var length = order.Rounds * order.BlockLength;
        RecordingLimits.CheckSize(scale.RateHz, labels.Length, length);
        var strip = Strip.Allocate(section["StartTime"].Seconds() ?? 0, labels.Length, length);
        for (var block = 0; block < order.Rounds * labels.Length; block++)
        {
            var (round, lead) = Math.DivRem(block, labels.Length);
            var target = strip.Leads[lead].Span.Slice(round * order.BlockLength, order.BlockLength);
            samples.CopyTo(block * order.BlockLength, scale.Calibration, target);
        }

        var unread = (stated ?? samples.Count) / labels.Length - length;
        var study = new RawStudy(header, scale.RateHz, LeadNames.ToLeads(labels), [strip])
        {
            CalibrationProblem = scale.Problem,
            MissingEndSeconds = unread / scale.RateHz,
        };
        Einthoven.Require(study, scale.Calibration.StepMicrovolts);
        return study;
    }

    private static string[] LabelsOf(XmlPart section)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var labels = section["LeadOrder"]?.Text?.Split(',', RecordingLimits.MaxChannels, Tidy) ?? [];
        var count = section["NumberOfChannels"].Number() ?? labels.Length;
        if (labels.Length == 0 || count != labels.Length)
        {
            throw new InvalidDataException(
                Invariant($"The full disclosure states {count} channels and names {labels.Length} leads."));
        }

        RecordingLimits.CheckSamples(labels.Length, 1);
        return labels;
    }
}
