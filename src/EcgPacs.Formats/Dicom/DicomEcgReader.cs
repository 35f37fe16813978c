using EcgPacs.Dicom;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>Reads the DICOM objects of one study. Their order and any duplicates make no difference.</summary>
internal static class DicomEcgReader
{
    public static RawStudy Read(IReadOnlyList<string> paths, VoltageUnit? unit, bool isOnePatient)
    {
        var objects = Open(paths, DicomLimits.MaxStudyMemoryBytes)
            .OrderBy(any => any.StartedAt)
            .ThenBy(any => any.InstanceNumber)
            .ThenBy(any => any.Source.SopInstanceUid, StringComparer.Ordinal)
            .ThenBy(any => any.Path, StringComparer.Ordinal)
            .ToList();
        if (!isOnePatient)
        {
            RequireOnePatient(objects);
        }

        var warnings = new List<string>();
        var groups = AtMainRate(Rhythms(objects, unit), warnings);
        var owners = groups.Select(group => group.Owner).Distinct().ToList();
        SettleTimes(owners, warnings);
        var timeline = new Timeline(groups);
        var channels = groups.SelectMany(group => group.Channels).ToList();
        var header = Header(owners, timeline.First);
        var study = new RawStudy(header, groups[0].RateHz, timeline.Leads, timeline.Decode())
        {
            Clinical = owners.Select(owner => DicomPatient.ReadBuild(owner.Dataset))
                .Aggregate(CourseReader.Read(groups), (known, other) => known.FilledFrom(other)),
            CalibrationProblem = channels
                .Find(channel => channel.HasSignal && channel.CalibrationProblem is not null)
                ?.CalibrationProblem,
            IsEndPadded = true,
            Warnings =
            [
                .. warnings, .. groups.SelectMany(group => group.Warnings), .. timeline.Warnings,
                .. StatusWarnings(channels), .. ReusedUidWarnings(owners),
            ],
        };
        return OriginContext.AddTo(study, owners);
    }

    /// <summary>Each object may be within its limits, and all of them together still be too much to hold.</summary>
    internal static List<WaveformObject> Open(IReadOnlyList<string> paths, long maxMemoryBytes)
    {
        RecordingLimits.CheckSegments(paths.Count);
        var (objects, memoryBytes) = (new List<WaveformObject>(), 0L);
        foreach (var path in paths)
        {
            var file = UnreadableStudyException.Blame(path, () => DicomFile.ReadHeader(path));
            if ((memoryBytes += file.MemoryBytes) > maxMemoryBytes)
            {
                throw new UnreadableStudyException(
                    path, Invariant($"The objects of the study unpack to more than {maxMemoryBytes >> 20} MiB."));
            }

            objects.Add(new WaveformObject(path, file));
        }

        return objects;
    }

    private static void RequireOnePatient(List<WaveformObject> objects)
    {
        var patients = objects
            .Select(any => (any.Path, Patient: DicomPatient.Read(any.Dataset)))
            .DistinctBy(any => any.Patient)
            .ToList();
        var (path, _) = patients.Find(one => patients.Exists(other => DicomPatient.Differ(one.Patient, other.Patient)));
        if (path is not null)
        {
            throw new UnreadableStudyException(path, "The objects of the study name different patients.");
        }
    }

    private static List<WaveformGroup> Rhythms(List<WaveformObject> objects, VoltageUnit? unit)
    {
        var groups = objects
            .SelectMany(any => UnreadableStudyException.Blame(any.Path, () => WaveformGroup.ReadRhythms(any, unit)))
            .ToList();
        RecordingLimits.CheckSegments(groups.Count);

        // A file that was cut off between two elements is sound in every other way.
        var empty = objects.Find(any => SopClasses.Waveforms.Contains(any.Source.SopClassUid)
            && any.Dataset.GetItem(Tags.WaveformSequence) is null);
        if (empty is not null)
        {
            throw new UnreadableStudyException(empty.Path, "The ECG object has no waveform; it may be cut short.")
            {
                HasNoWaveform = groups.Count == 0,
            };
        }

        var cause = objects.Exists(any => any.Dataset.Contains(Tags.WaveformSequence))
            ? "The study has no waveform of ECG rhythm, only median beats or other signals."
            : objects.Exists(any => any.Source.SopClassUid == SopClasses.EncapsulatedPdf)
                ? "The study has no waveform to analyse, only a PDF."
                : "The study has no waveform to analyse.";
        return groups.Count > 0
            ? groups
            : throw new UnreadableStudyException(objects[0].Path, cause) { HasNoWaveform = true };
    }

    /// <summary>A recording has one rate: that of most of the signal.</summary>
    private static List<WaveformGroup> AtMainRate(List<WaveformGroup> groups, List<string> warnings)
    {
        var rates = groups
            .GroupBy(group => group.RateHz)
            .OrderByDescending(rate =>
                rate.DistinctBy(group => (group.Owner.StartedAt, group.Number)).Sum(group => group.Seconds))
            .ThenByDescending(rate => rate.Key)
            .ToList();
        warnings.AddRange(rates.Skip(1).Select(rate => Invariant(
            $"The waveforms at {rate.Key} Hz were left out, because most of the study is at {rates[0].Key} Hz.")));
        return [.. rates[0]];
    }

    private static void SettleTimes(List<WaveformObject> owners, List<string> warnings)
    {
        if (owners.DistinctBy(owner => owner.Source.SopInstanceUid ?? owner.Path).Count() == 1
            && owners.TrueForAll(owner => owner.StartedAt is null))
        {
            owners.ForEach(owner =>
                owner.StartedAt = WaveformObject.Time(owner.Dataset, Tags.StudyDate, Tags.StudyTime));
            return;
        }

        if (owners.Find(owner => owner.StartedAt is null) is { } untimed)
        {
            throw new UnreadableStudyException(
                untimed.Path,
                "The object has no acquisition time, so it cannot be placed among the others.");
        }

        // Some devices put the start of the test on every strip.
        var contentTimes = owners.ConvertAll(owner =>
            WaveformObject.Time(owner.Dataset, Tags.ContentDate, Tags.ContentTime));
        var hasOffsets = owners.Exists(owner =>
            owner.Dataset.GetItems(Tags.WaveformSequence).Any(group => WaveformGroup.StatedOffsetSeconds(group) > 0));
        if (owners.TrueForAll(owner => owner.StartedAt == owners[0].StartedAt) && !hasOffsets
            && !contentTimes.Contains(null) && contentTimes.Distinct().Count() > 2)
        {
            warnings.Add("All objects state the same acquisition time, so they were placed by their content times.");
            foreach (var (owner, time) in owners.Zip(contentTimes))
            {
                owner.StartedAt = time;
            }
        }
    }

    private static StudyHeader Header(List<WaveformObject> owners, WaveformGroup first)
    {
        string? Text(DicomTag tag) =>
            owners.Select(owner => owner.Dataset.GetString(tag)).FirstOrDefault(text => text is not null);
        return new StudyHeader
        {
            Patient = owners.Select(owner => DicomPatient.Read(owner.Dataset)).Aggregate((known, other) => known with
            {
                Issuer = known.Issuer ?? (known.Id == other.Id ? other.Issuer : null),
                Name = known.Name ?? other.Name,
                BirthDate = known.BirthDate ?? other.BirthDate,
                Sex = known.Sex ?? other.Sex,
            }),
            StudyInstanceUid = Text(Tags.StudyInstanceUID),
            AccessionNumber = Text(Tags.AccessionNumber),
            StartedAt = first.Owner.StartedAt?.AddSeconds(first.OffsetSeconds),
            UtcOffset = first.Owner.UtcOffset,
            Device = $"{Text(Tags.Manufacturer)} {Text(Tags.ManufacturerModelName)}".Trim() is { Length: > 0 } device
                ? device
                : null,
            Sources =
            [
                .. owners.DistinctBy(owner => owner.Source.SopInstanceUid ?? owner.Path).Select(owner => owner.Source),
            ],
        };
    }

    private static IEnumerable<string> StatusWarnings(List<WaveformChannel> channels) =>
        channels
            .SelectMany(channel => channel.Status.Select(status => (Status: status, channel.Lead.Name)))
            .Where(mark => mark.Status is "TEST DATA" or "DISCONNECTED" or "QUESTIONABLE" or "INVALID")
            .GroupBy(mark => mark.Status, mark => mark.Name)
            .Select(leads =>
                $"The device marked as {leads.Key.ToLowerInvariant()}: {string.Join(", ", leads.Distinct())}.");

    private static IEnumerable<string> ReusedUidWarnings(List<WaveformObject> owners) => owners
        .Where(owner => owner.Source.SopInstanceUid is not null)
        .GroupBy(owner => owner.Source.SopInstanceUid, owner => owner.StartedAt)
        .Where(times => times.Distinct().Count() > 1)
        .Select(_ => "Objects with different content have the same SOP Instance UID; all were used.");
}
