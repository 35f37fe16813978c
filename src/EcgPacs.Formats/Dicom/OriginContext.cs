using System.Text.Json;
using EcgPacs.Dicom;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>
/// What was known of a recording's first file and the samples do not show, as private items of the Acquisition
/// Context: its warnings, how much of its end is lost, and the device's own values.
/// </summary>
internal static class OriginContext
{
    private const int MaxWarnings = 50;

    private static readonly DicomCode Warning = new("WARNING", PatientContext.Private, "Warning on the source file");
    private static readonly DicomCode MissingEnd = new("MISSING-END", PatientContext.Private, "Seconds lost at end");
    private static readonly DicomCode Values = new("DEVICE-VALUES", PatientContext.Private, "Values of the device");

    private static readonly JsonSerializerOptions Json = new(StudyJson.Options)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The first object alone carries the device's values, whose times count from its start.</summary>
    public static IEnumerable<DicomDataset> Write(Study study, bool isFirstObject)
    {
        var missing = study.Recording.MissingEndSeconds;
        var values = isFirstObject ? study.DeviceValues : null;
        return
        [
            .. PatientContext.Texts(Warning, study.Warnings.Take(MaxWarnings)),
            .. PatientContext.Texts(MissingEnd, missing > 0 ? [Invariant($"{missing}")] : []),
            .. PatientContext.Texts(Values, values is null ? [] : [JsonSerializer.Serialize(values, Json)]),
        ];
    }

    /// <param name="owners">The objects, after they were placed in time.</param>
    public static RawStudy AddTo(RawStudy study, IReadOnlyList<WaveformObject> owners)
    {
        var missing = owners.SelectMany(owner => Texts(owner, MissingEnd)).Max(Plausible.Number);
        var warnings = owners.SelectMany(owner => Texts(owner, Warning)).Distinct().Take(MaxWarnings);
        return study with
        {
            MissingEndSeconds = Math.Max(0, missing ?? 0),
            Warnings = [.. warnings, .. study.Warnings],
            DeviceValues = owners.Select(ValuesOf).FirstOrDefault(values => values is not null),
        };
    }

    private static DeviceValues? ValuesOf(WaveformObject owner)
    {
        try
        {
            var values = JsonSerializer.Deserialize<DeviceValues>(Texts(owner, Values).FirstOrDefault("null"), Json);
            return PlausibleDeviceValues.Keep(values)?.Shifted(owner.PlacedAtSeconds ?? 0);
        }
        catch (JsonException error)
        {
            throw new UnreadableStudyException(owner.Path, "The device's values in the object are damaged.", error);
        }
    }

    private static IEnumerable<string> Texts(WaveformObject owner, DicomCode name) => owner.Dataset
        .GetItems(Tags.AcquisitionContextSequence)
        .Where(item => StressCodes.ConceptOf(item) == name)
        .Select(item => item.GetString(Tags.TextValue))
        .OfType<string>();
}
