using EcgPacs.Dicom;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>
/// Writes protocol, stages and pressures. The Acquisition Context (TID 3401) holds one stage at most, so each change of
/// stage and each pressure is also a timed annotation with the codes of TID 3401 and 3304: this product's convention.
/// </summary>
internal static class CourseWriter
{
    public static void Write(DicomDataset dataset, Study study, int segmentIndex, DateTime zero)
    {
        var (_, recording, clinical) = study;
        var segment = recording.Segments[segmentIndex];
        var (start, end) = (segment.StartSeconds, recording.EndSeconds(segment));
        dataset.Add(
            Tags.AcquisitionContextSequence,
            Context(clinical, start, end)
                .Concat(PatientContext.Write(clinical))
                .Concat(OriginContext.Write(study, isFirstObject: segmentIndex == 0)));

        // An object also carries what happened in the gap after it, and the first one what happened before it.
        var from = segmentIndex == 0 ? double.NegativeInfinity : start;
        var until = recording.Segments.ElementAtOrDefault(segmentIndex + 1)?.StartSeconds ?? double.PositiveInfinity;
        var events = clinical.Stages.Select(stage => (Seconds: stage.StartSeconds, Items: Items(stage)))
            .Concat(clinical.Pressures.Select(reading => (Seconds: reading.TimeSeconds, Items: Items(reading))))
            .Where(any => any.Seconds >= from && any.Seconds < until);
        var annotations = new List<DicomDataset>();
        foreach (var (index, (seconds, items)) in events.Index())
        {
            foreach (var item in items)
            {
                item.Add(Tags.ReferencedWaveformChannels, [1, 0]);
                item.Add(Tags.AnnotationGroupNumber, index + 1);
                item.Add(Tags.TemporalRangeType, "POINT");
                if (seconds >= start && seconds < end)
                {
                    item.Add(Tags.ReferencedTimeOffsets, seconds - start);
                }
                else
                {
                    item.Add(Tags.ReferencedDateTime, zero.AddSeconds(seconds));
                }

                annotations.Add(item);
            }
        }

        if (annotations.Count > 0)
        {
            dataset.Add(Tags.WaveformAnnotationSequence, annotations);
        }

        if (clinical.Protocol is not null)
        {
            dataset.AddShortened(Tags.ProtocolName, clinical.Protocol);
        }
    }

    private static List<DicomDataset> Context(ClinicalData clinical, double start, double end)
    {
        var stage =
            clinical.Stages.LastOrDefault(any => any.StartSeconds < end) is { } last && last.StartSeconds <= start
                ? last
                : null;
        var items = stage is null ? [] : Items(new Stage(start, stage.Kind) { Number = stage.Number }).ToList();
        if (StressProtocols.CodeOf(clinical.Protocol) is { } protocol)
        {
            items.Add(Coded(StressCodes.StressProtocol, protocol.ToDicom()));
        }

        items.ForEach(item => item.Add(Tags.ValueType, item.Contains(Tags.NumericValue) ? "NUMERIC" : "CODE"));
        return items;
    }

    private static IEnumerable<DicomDataset> Items(Stage stage) => new[]
    {
        Coded(StressCodes.PatientState, StressCodes.CodeOf(stage.Kind)),
        Numeric(StressCodes.ProtocolStage, stage.Number, "{stage}", "stage"),
        Numeric(StressCodes.TreadmillSpeed, stage.SpeedKmPerHour, "km/h", "km/h"),
        Numeric(StressCodes.TreadmillGradient, stage.GradePercent, "%", "%"),
        Numeric(StressCodes.ErgometerPower, stage.PowerWatts, "W", "Watts"),
        Numeric(StressCodes.ActivityWorkload, stage.Mets, "[MET]", "METS"),
    }.OfType<DicomDataset>();

    private static IEnumerable<DicomDataset> Items(BloodPressure reading) => new[]
    {
        Numeric(StressCodes.SystolicPressure, reading.SystolicMmHg, "mm[Hg]", "mmHg"),
        Numeric(StressCodes.DiastolicPressure, reading.DiastolicMmHg, "mm[Hg]", "mmHg"),
    }.OfType<DicomDataset>();

    private static DicomDataset Coded(DicomCode name, DicomCode value) =>
        new() { { Tags.ConceptNameCodeSequence, name }, { Tags.ConceptCodeSequence, value } };

    private static DicomDataset? Numeric(DicomCode name, double? value, string unit, string unitMeaning) =>
        value is null
            ? null
            : new DicomDataset
            {
                { Tags.ConceptNameCodeSequence, name },
                { Tags.NumericValue, value },
                { Tags.MeasurementUnitsCodeSequence, new DicomCode(unit, "UCUM", unitMeaning) },
            };
}
