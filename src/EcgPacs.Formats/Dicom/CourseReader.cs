using EcgPacs.Dicom;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>
/// Reads protocol, stages and pressures from the Acquisition Context and the annotations of placed objects.
/// </summary>
internal static class CourseReader
{
    public const double KmPerMile = 1.609344;
    public const double MmHgPerKilopascal = 7.50062;

    /// <summary>One state for a longer recording describes the kind of test, not a stage of it.</summary>
    private const double MaxLoneStageSeconds = 300;

    public static ClinicalData Read(IReadOnlyList<WaveformGroup> groups)
    {
        var objects = groups.GroupBy(group => group.Owner).OrderBy(owner => owner.Key.PlacedAtSeconds).ToList();
        var moments = objects
            .SelectMany(owner => Moments(owner.Key, [.. owner]))
            .OrderBy(moment => moment.Seconds)
            .ToList();
        var marks = new List<Stage>();
        foreach (var moment in moments)
        {
            marks.AddRange(new[] { StageOf(moment, marks.LastOrDefault()?.Kind) }.OfType<Stage>());
        }

        var stages = StageList.Merge(marks);
        var lastsLong =
            groups.Max(group => group.Owner.PlacedAtSeconds + group.OffsetSeconds + group.Seconds)
            > MaxLoneStageSeconds;
        var context = objects.SelectMany(owner => owner.Key.Dataset.GetItems(Tags.AcquisitionContextSequence));
        return PatientContext.Read(context) with
        {
            Protocol = objects.Select(owner => ProtocolOf(owner.Key.Dataset)).FirstOrDefault(name => name is not null),
            Stages = stages is [{ StartSeconds: <= 0 }] && lastsLong ? [] : stages,
            Pressures = [.. moments.Select(PressureOf).OfType<BloodPressure>().Distinct()],
        };
    }

    /// <summary>
    /// Annotations at one time belong together. Those without a time, like the context, hold from the start.
    /// </summary>
    private static IEnumerable<Moment> Moments(WaveformObject owner, WaveformGroup[] groups)
    {
        var annotations = owner
            .Dataset.GetItems(Tags.WaveformAnnotationSequence)
            .ToLookup(item => SecondsInto(owner, groups, item));
        var start = owner.PlacedAtSeconds!.Value;
        return annotations
            .Where(items => RecordingLimits.IsNear(items.Key ?? double.NaN))
            .Select(items => new Moment(Math.Round(start + items.Key!.Value, 6), [.. items]))
            .Append(
                new Moment(
                    Math.Round(start + groups.Min(group => group.OffsetSeconds), 6),
                    [
                        .. owner.Dataset.GetItems(Tags.AcquisitionContextSequence),
                        .. annotations[null].Where(item => item.Contains(Tags.ConceptNameCodeSequence)),
                    ]));
    }

    /// <summary>When an annotation starts to hold, from its object's start (PS3.3 C.10.10); null if untimed.</summary>
    private static double? SecondsInto(WaveformObject owner, WaveformGroup[] groups, DicomDataset annotation)
    {
        // It may refer to a group that is not analysed, such as a pressure, which has its own start and rate.
        var number = annotation.GetInt(Tags.ReferencedWaveformChannels) ?? groups[0].Number;
        var item = owner.Dataset.GetItems(Tags.WaveformSequence).ElementAtOrDefault(number - 1);
        var group = Array.Find(groups, candidate => candidate.Number == number) ?? (item is null ? groups[0] : null);
        var start = group?.OffsetSeconds ?? WaveformGroup.StatedOffsetSeconds(item!) ?? 0;
        var rateHz = group?.RateHz ?? item!.GetDouble(Tags.SamplingFrequency);

        // The one time of this type is when it stops holding, which for a pressure is when it was read.
        var concept = StressCodes.ConceptOf(annotation);
        if (annotation.GetString(Tags.TemporalRangeType) == "END"
            && concept != StressCodes.SystolicPressure && concept != StressCodes.DiastolicPressure)
        {
            return start;
        }

        var time = DicomTime.ParseDateTime(
            annotation.GetStrings(Tags.ReferencedDateTime) is [var first, ..] ? first : null);
        return start + annotation.GetDouble(Tags.ReferencedTimeOffsets)
            ?? start + (annotation.GetDouble(Tags.ReferencedSamplePositions) - 1) / rateHz
            ?? (time?.Time - owner.StartedAt - (time?.UtcOffset - owner.UtcOffset ?? TimeSpan.Zero))?.TotalSeconds;
    }

    private static Stage? StageOf(Moment moment, StageKind? previous)
    {
        var stage = new Stage(moment.Seconds, StageKind.Exercise)
        {
            Number = moment.Number(StressCodes.ProtocolStage) is >= 0 and < 1000 and var number ? (int)number : null,
            SpeedKmPerHour = NotNegative(
                moment.Number(StressCodes.TreadmillSpeed, ("km/h", 1), ("[mi_i]/h", KmPerMile))),
            GradePercent = moment.Number(StressCodes.TreadmillGradient, ("%", 1)),
            PowerWatts = NotNegative(moment.Number(StressCodes.ErgometerPower, ("W", 1))),
            Mets = moment.Number(StressCodes.ActivityWorkload) is > 0 and var mets ? mets : null,
        };

        // Without a state, a number or a load goes on with the phase in force, or ends the rest.
        var isLoaded = stage.SpeedKmPerHour > 0 || stage.PowerWatts > 0;
        var kind = StressCodes.KindOf(moment.Item(StressCodes.PatientState)?.GetCode(Tags.ConceptCodeSequence))
            ?? (previous == StageKind.Recovery && (isLoaded || stage.Number is not null) ? StageKind.Recovery
                : isLoaded || (stage.Number > 0 && previous is not null) ? StageKind.Exercise
                : null);
        return kind is { } known
            ? stage with { Kind = known }
            : moment.Items.Select(item => StageList.FromNote(moment.Seconds, item.GetString(Tags.UnformattedTextValue)))
                .FirstOrDefault(noted => noted is not null);
    }

    private static BloodPressure? PressureOf(Moment moment)
    {
        double? Pressure(DicomCode name) =>
            Plausible.PressureMmHg(moment.Number(name, ("mm[Hg]", 1), ("mmHg", 1), ("kPa", MmHgPerKilopascal)));
        return Pressure(StressCodes.SystolicPressure) is { } systolic
            ? new BloodPressure(moment.Seconds, systolic, Pressure(StressCodes.DiastolicPressure))
            : null;
    }

    private static string? ProtocolOf(DicomDataset dataset)
    {
        var items = new Moment(
            0,
            [.. dataset.GetItems(Tags.AcquisitionContextSequence), .. dataset.GetItems(Tags.WaveformAnnotationSequence)]
        );
        var item = items.Item(StressCodes.StressProtocol);
        var code = item?.GetCode(Tags.ConceptCodeSequence);
        var performed = dataset.GetCode(Tags.PerformedProtocolCodeSequence);
        string?[] texts =
        [
            items.Item(StressCodes.StressAgent)?.GetCode(Tags.ConceptCodeSequence)?.Meaning,
            dataset.GetString(Tags.ProtocolName), item?.GetString(Tags.TextValue), code?.Meaning, performed?.Meaning,
        ];
        return StressCodes.ProtocolOf(code)
            ?? StressCodes.ProtocolOf(performed)
            ?? Array.Find(texts, text => Stressors.NamedIn(text ?? "") is not null)
            ?? (code == StressCodes.DrugProtocol || performed == StressCodes.DrugProtocol ? "Pharmacological" : null)
            ?? StressProtocols.UsualName(
                dataset.GetString(Tags.ProtocolName) ?? item?.GetString(Tags.TextValue) ?? code?.Meaning);
    }

    private static double? NotNegative(double? value) => value >= 0 ? value : null;

    /// <summary>The content items that describe one time.</summary>
    private sealed record Moment(double Seconds, List<DicomDataset> Items)
    {
        public DicomDataset? Item(DicomCode name) => Items.Find(item => StressCodes.ConceptOf(item) == name);

        /// <summary>
        /// The number of a concept. If units are listed, it must be in one of them, and is converted.
        /// </summary>
        public double? Number(DicomCode name, params (string Unit, double Factor)[] units)
        {
            var item = Item(name);
            var unit = item?.GetCode(Tags.MeasurementUnitsCodeSequence)?.Value;
            var factor =
                units.Length == 0
                    ? 1
                    : units.Where(known => known.Unit == unit).Select(known => (double?)known.Factor).FirstOrDefault();
            return item?.GetDouble(Tags.NumericValue) * factor is { } number and > -1e6 and < 1e6 ? number : null;
        }
    }
}
