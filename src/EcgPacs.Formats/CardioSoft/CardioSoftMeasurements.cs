using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>The heart rates and ST levels that CardioSoft measured itself.</summary>
internal static class CardioSoftMeasurements
{
    /// <summary>Null if the export has none.</summary>
    public static DeviceValues? Read(XmlPart root)
    {
        var summary = root["ExerciseMeasurements"];
        return PlausibleDeviceValues.Keep(new DeviceValues
        {
            Rest = Reading(summary?["RestingStats/RestHR"], summary?.All("RestingStats/RestST/Measurements")),
            Peak = Reading(summary?["PeakExStats/PeakExHR"], summary?.All("PeakExStats/PeakExST/Measurements")),
            MaxBeatsPerMinute = summary?["MaxHeartRate"].Number(),
            StPointMilliseconds = StPointOf(root["MedianData"]),
            Trend =
            [
                .. CardioSoftCourse.TrendOf(root).Select(any =>
                    Reading(any.Entry["HeartRate"], any.Entry.All("LeadMeasurements")) with
                    {
                        TimeSeconds = any.Seconds,
                    }),
            ],
        });
    }

    private static DeviceReading Reading(XmlPart? rate, IEnumerable<XmlPart>? leads) => new()
    {
        BeatsPerMinute = rate.Number(),
        StLevels = [.. (leads ?? []).Select(LevelOf).OfType<DeviceStLevel>()],
    };

    private static DeviceStLevel? LevelOf(XmlPart lead)
    {
        var level = lead["STAmplitude"];
        var microvolts = level.Number() * VoltageUnit.Parse(level?.Attribute("units"))?.Microvolts;
        return microvolts is { } known && lead.Attribute("lead") is { } label
            ? new DeviceStLevel(LeadNames.FromLabel(label) ?? LeadNames.Clean(label), Math.Round(known, 3))
            : null;
    }

    /// <summary>Null unless all median beats agree on it.</summary>
    private static double? StPointOf(XmlPart? medians)
    {
        var samples = medians?.All("Median").Select(beat => beat["JX-Point"].Number() - beat["J-Point"].Number());
        return samples?.OfType<double>().Distinct().ToList() is [var only]
            ? 1000 * only / medians!["SampleRate"].Number()
            : null;
    }
}
