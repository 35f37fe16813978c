using System.Runtime.InteropServices;
using EcgPacs.Dicom;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>Writes a study as DICOM ECG objects, one for each segment, in one new series.</summary>
public static class DicomEcgWriter
{
    internal const string ProductName = "EcgPacs";

    /// <summary>The limit of the General ECG IODs (PS3.3 A.34.4.4).</summary>
    private const int MaxChannelsPerGroup = 24;

    /// <summary>
    /// The objects, each made when it is asked for. A study with no start time is dated now, as DICOM needs one.
    /// </summary>
    public static IEnumerable<DicomFile> ToFiles(Study study)
    {
        var now = DateTime.Now;
        var zero = study.Header.StartedAt ?? now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond));
        var shared = SharedAttributes(study, zero);
        return study.Recording.Segments.Select((segment, index) =>
        {
            var start = zero.AddSeconds(segment.StartSeconds);
            var dataset = new DicomDataset
            {
                { Tags.SOPInstanceUID, DicomUid.Generate() },
                { Tags.InstanceNumber, index + 1 },
                { Tags.AcquisitionDateTime, start },
                { Tags.ContentDate, start },
                { Tags.ContentTime, start },
                {
                    Tags.WaveformSequence,
                    Enumerable.Range(0, study.Recording.Leads.Count).Chunk(MaxChannelsPerGroup)
                        .Select(leads => Group(study.Recording, segment, leads))
                },
            };
            dataset.CopyFrom(shared, shared.Select(element => element.Tag));
            CourseWriter.Write(dataset, study, index, zero);
            return new DicomFile(dataset);
        });
    }

    /// <summary>Another format's order number may be too long. It is then left out, since a part is another.</summary>
    public static bool CanHold(string? accessionNumber) =>
        !(accessionNumber?.Length > Tags.AccessionNumber.MaxTextLength);

    /// <summary>
    /// General ECG allows 200 to 1000 Hz. Other rates take a class that allows them, and are not resampled.
    /// </summary>
    private static string SopClassFor(Recording recording) => recording switch
    {
        { SamplingRateHz: >= 200 and <= 1000 } => SopClasses.GeneralEcg,
        { SamplingRateHz: >= 50 and < 200, Leads.Count: <= 12 } => SopClasses.AmbulatoryEcg,
        _ => SopClasses.General32BitEcg,
    };

    private static DicomDataset SharedAttributes(Study study, DateTime zero)
    {
        var (header, clinical) = (study.Header, study.Clinical);
        var dataset = new DicomDataset
        {
            { Tags.SOPClassUID, SopClassFor(study.Recording) },
            { Tags.PatientName, header.Patient.Name },
            { Tags.PatientID, header.Patient.Id },
            { Tags.PatientBirthDate, header.Patient.BirthDate },
            {
                Tags.PatientSex,
                (header.Patient.Sex ?? clinical.Sex) switch
                {
                    Sex.Female => "F",
                    Sex.Male => "M",
                    _ => null,
                }
            },
            { Tags.PatientAge, clinical.AgeYears is { } age ? Invariant($"{Math.Floor(age):000}Y") : null },
            { Tags.PatientSize, clinical.HeightCm / 100 },
            { Tags.PatientWeight, clinical.WeightKg },
            {
                Tags.StudyInstanceUID,
                DicomUid.IsValid(header.StudyInstanceUid) ? header.StudyInstanceUid : DicomUid.Generate()
            },
            { Tags.StudyDate, zero },
            { Tags.StudyTime, zero },
            { Tags.StudyID, "1" },
            { Tags.AccessionNumber, CanHold(header.AccessionNumber) ? header.AccessionNumber : null },
            { Tags.ReferringPhysicianName },
            { Tags.Modality, "ECG" },
            { Tags.SeriesInstanceUID, DicomUid.Generate() },
            { Tags.SeriesNumber, 1 },
            { Tags.Manufacturer },
            { Tags.SoftwareVersions, ProductName },
        };
        dataset.AddShortened(Tags.Manufacturer, header.Device);
        if (SopClassFor(study.Recording) == SopClasses.General32BitEcg)
        {
            // This class demands all of the equipment's names.
            dataset.Add(Tags.Manufacturer, ProductName);
            dataset.AddShortened(Tags.ManufacturerModelName, header.Device ?? "converter");
            dataset.Add(Tags.DeviceSerialNumber, "none");
        }

        if (header.Patient.Issuer is not null)
        {
            dataset.Add(Tags.IssuerOfPatientID, header.Patient.Issuer);
        }

        if (header.UtcOffset is { } offset)
        {
            dataset.Add(Tags.TimezoneOffsetFromUTC, DicomTime.FormatOffset(offset));
        }

        return dataset;
    }

    private static DicomDataset Group(Recording recording, Segment segment, int[] leads)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(segment.SampleCount * leads.Length * sizeof(short));
        var stored = MemoryMarshal.Cast<byte, short>(bytes.AsSpan());
        var definitions = new List<DicomDataset>();
        foreach (var (column, lead) in leads.Index())
        {
            var samples = segment.Microvolts(lead);
            var calibration = Quantisation.Choose(samples);
            var (step, offset) = (calibration.StepMicrovolts, calibration.OffsetMicrovolts);
            for (var index = 0; index < samples.Length; index++)
            {
                stored[index * leads.Length + column] = (short)Math.Round((samples[index] - offset) / step);
            }

            definitions.Add(Definition(recording.Leads[lead], calibration, recording.CalibrationProblem is null));
        }

        return new DicomDataset
        {
            { Tags.WaveformOriginality, "ORIGINAL" },
            { Tags.MultiplexGroupLabel, "RHYTHM" },
            { Tags.NumberOfWaveformChannels, leads.Length },
            { Tags.NumberOfWaveformSamples, segment.SampleCount },
            { Tags.SamplingFrequency, recording.SamplingRateHz },
            { Tags.ChannelDefinitionSequence, definitions },
            { Tags.WaveformBitsAllocated, 16 },
            { Tags.WaveformSampleInterpretation, "SS" },
            { Tags.WaveformData, bytes },
        };
    }

    private static DicomDataset Definition(Lead lead, Calibration calibration, bool isCalibrated)
    {
        var code = lead.Code ?? LeadNames.ToLeads([lead.Name])[0].Code ?? LeadNames.Unspecified;
        var definition = new DicomDataset
        {
            { Tags.ChannelStatus, isCalibrated ? "OK" : "UNCALIBRATED" },
            { Tags.ChannelSourceSequence, code.ToDicom() },
            { Tags.ChannelSensitivity, calibration.StepMicrovolts },
            { Tags.ChannelSensitivityUnitsSequence, new DicomCode("uV", "UCUM", "microvolt") },
            { Tags.ChannelSensitivityCorrectionFactor, 1 },
            { Tags.ChannelBaseline, calibration.OffsetMicrovolts },
            { Tags.ChannelSampleSkew, 0 },
            { Tags.WaveformBitsStored, 16 },
        };
        definition.AddShortened(Tags.ChannelLabel, lead.Name);
        if (lead.HighPassHz is not null)
        {
            definition.Add(Tags.FilterLowFrequency, lead.HighPassHz);
        }

        if (lead.LowPassHz is not null)
        {
            definition.Add(Tags.FilterHighFrequency, lead.LowPassHz);
        }

        return definition;
    }
}
