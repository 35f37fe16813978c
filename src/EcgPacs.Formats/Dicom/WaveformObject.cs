using EcgPacs.Dicom;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>One DICOM object of a study, with its samples still on disk.</summary>
internal sealed class WaveformObject(string path, DicomFile file)
{
    public string Path { get; } = path;

    public DicomDataset Dataset { get; } = file.Dataset;

    /// <summary>The data set counts where it disagrees with the meta header.</summary>
    public StudySource Source { get; } =
        new(System.IO.Path.GetFileName(path), "DICOM")
        {
            StudyInstanceUid = file.Dataset.GetString(Tags.StudyInstanceUID),
            SeriesInstanceUid = file.Dataset.GetString(Tags.SeriesInstanceUID),
            SopClassUid =
                file.Dataset.GetString(Tags.SOPClassUID) ?? file.MetaHeader.GetString(Tags.MediaStorageSOPClassUID),
            SopInstanceUid =
                file.Dataset.GetString(Tags.SOPInstanceUID)
                ?? file.MetaHeader.GetString(Tags.MediaStorageSOPInstanceUID),
        };

    /// <summary>
    /// The start of acquisition on the device's clock, or the nearest thing to it that the object states.
    /// </summary>
    public DateTime? StartedAt { get; set; } =
        Plausible.Time(file.Dataset.GetString(Tags.AcquisitionDateTime)?.Split('+', '-')[0].Length > "yyyyMMdd".Length
            ? file.Dataset.GetDateTime(Tags.AcquisitionDateTime)?.Time
            : null)
        ?? Time(file.Dataset, Tags.AcquisitionDate, Tags.AcquisitionTime)
        ?? Time(file.Dataset, Tags.ContentDate, Tags.ContentTime);

    public TimeSpan? UtcOffset { get; } = file.Dataset.GetDateTime(Tags.AcquisitionDateTime)?.UtcOffset
        ?? DicomTime.ParseOffset(file.Dataset.GetString(Tags.TimezoneOffsetFromUTC));

    public int InstanceNumber => Dataset.GetInt(Tags.InstanceNumber) ?? 0;

    /// <summary>Whether its time is known not to be rounded, even when it is a whole second.</summary>
    public bool HasExactTime => Dataset.GetString(Tags.SoftwareVersions) == DicomEcgWriter.ProductName;

    /// <summary>Its start on the recording's time axis, once it has been placed there.</summary>
    public double? PlacedAtSeconds { get; set; }

    public static DateTime? Time(DicomDataset dataset, DicomTag dateTag, DicomTag timeTag) =>
        (dataset.GetDate(dateTag), dataset.GetTime(timeTag)) is ({ } date, { } time)
            ? Plausible.Time(date.ToDateTime(time))
            : null;
}
