using System.Text.Json.Nodes;

namespace EcgPacs.Reports;

/// <summary>The key "deviceComparison" of result.json.</summary>
internal static class DeviceJson
{
    public static JsonObject? Of(DeviceComparison? comparison) => comparison is null ? null : new()
    {
        ["stPointMs"] = comparison.Device.StPointMilliseconds,
        ["highestBeatsPerMinute"] = Of(comparison.HighestRate),
        ["moments"] = ResultJson.List(comparison.Moments(), moment => new JsonObject
        {
            ["phase"] = moment.Phase,
            ["timeSeconds"] = moment.TimeSeconds,
            ["beatsPerMinute"] = Of(moment.BeatsPerMinute),
            ["stLevels"] = ResultJson.List(moment.St, level =>
                new JsonObject { ["lead"] = level.Lead, ["microvolts"] = Of(level.Microvolts) }),
        }),
        ["trend"] = ResultJson.List(comparison.Device.Trend, reading => new JsonObject
        {
            ["timeSeconds"] = reading.TimeSeconds,
            ["beatsPerMinute"] = Of(new Compared(reading.BeatsPerMinute, comparison.OurRateAt(reading.TimeSeconds))),
            ["stLevels"] = ResultJson.List(reading.StLevels, level =>
                new JsonObject { ["lead"] = level.Lead, ["deviceMicrovolts"] = level.Microvolts }),
        }),
    };

    private static JsonObject Of(Compared value) => new() { ["device"] = value.Device, ["ours"] = value.Ours };
}
