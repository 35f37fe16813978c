using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>Reads the files of one study: any number of DICOM objects, or one file of another format.</summary>
public static class StudyReader
{
    /// <exception cref="UnreadableStudyException">A file is missing, damaged, past a limit or holds no ECG.</exception>
    public static Study Read(IReadOnlyList<string> paths, ReadOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfZero(paths.Count);
        return UnreadableStudyException.Blame(paths[0], () => ReadRaw(paths, options).ToStudy());
    }

    private static RawStudy ReadRaw(IReadOnlyList<string> paths, ReadOptions options)
    {
        var unit = options.Unit is null
            ? null
            : VoltageUnit.Parse(options.Unit) ?? throw new InvalidDataException("The unit must be uV, mV or V.");
        var channels = options.Channels;
        RawStudy Picked(RawStudy study) => ChannelChoice.Apply(channels, study);
        return (paths.Count > 1 ? FileFormat.Dicom : FormatDetector.Detect(paths[0])) switch
        {
            FileFormat.Dicom => Picked(DicomEcgReader.Read(paths, unit, options.IsOnePatient)),
            FileFormat.CardioSoft => Picked(CardioSoftReader.Read(paths[0], unit)),
            FileFormat.Aecg => Picked(AecgReader.Read(paths[0], unit)),
            FileFormat.Ishne => Picked(IshneReader.Read(paths[0], unit)),
            FileFormat.Wfdb => WfdbReader.Read(paths[0], unit, channels),
            FileFormat.Edf => EdfReader.Read(paths[0], unit, channels),
            FileFormat.Text => TableReader.Read(paths[0], unit, options.SamplingRateHz, channels),
            _ => throw new InvalidDataException(FormatDetector.WhyUnread(paths[0])),
        };
    }
}
