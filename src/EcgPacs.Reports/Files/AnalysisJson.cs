using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static EcgPacs.Reports.ResultJson;

namespace EcgPacs.Reports;

/// <summary>One entry of "analyses" in result.json.</summary>
internal static class AnalysisJson
{
    private static readonly JsonTypeInfo<IReadOnlyList<double>> OnOneLine =
        JsonMetadataServices.CreateValueInfo<IReadOnlyList<double>>(
            new JsonSerializerOptions { TypeInfoResolver = JsonTypeInfoResolver.Combine() }, new PointsConverter());

    public static JsonNode Of(Analysis analysis) => new JsonObject
    {
        ["plugin"] = analysis.Plugin.Id,
        ["version"] = analysis.Plugin.Version,
        ["status"] = Name(analysis.Status),
        ["reason"] = analysis.Reason,
        ["name"] = analysis.Plugin.Name,
        ["vendor"] = analysis.Plugin.Vendor,
        ["isInvestigational"] = analysis.Plugin.IsInvestigational,
        ["settings"] = Map(analysis.Settings, value => value),
        ["summary"] = analysis.Result?.Summary,
        ["measurements"] = List(analysis.Result?.Measurements, Of),
        ["findings"] = List(analysis.Result?.Findings, Of),
        ["notes"] = Texts(analysis.Result?.Notes),
        ["tables"] = List(analysis.Result?.Tables, Of),
        ["charts"] = List(analysis.Result?.Charts, Of),
    };

    private static JsonObject Of(Measurement measurement) => new()
    {
        ["id"] = measurement.Id,
        ["lead"] = measurement.Lead,
        ["phase"] = measurement.Phase,
        ["value"] = measurement.Value,
        ["unit"] = measurement.Unit,
        ["name"] = measurement.Name,
        ["timeSeconds"] = measurement.TimeSeconds,
        ["uncertainty"] = measurement.Uncertainty,
        ["normalLow"] = measurement.NormalLow,
        ["normalHigh"] = measurement.NormalHigh,
        ["prominence"] = Name(measurement.Prominence),
        ["code"] = ResultJson.Of(measurement.Code),
    };

    private static JsonObject Of(Finding finding) => new()
    {
        ["id"] = finding.Id,
        ["value"] = finding.Value,
        ["text"] = finding.Text,
        ["name"] = finding.Name,
        ["isAbnormal"] = finding.IsAbnormal,
        ["code"] = ResultJson.Of(finding.Code),
        ["valueCode"] = ResultJson.Of(finding.ValueCode),
    };

    private static JsonObject Of(Table table) => new()
    {
        ["title"] = table.Title,
        ["note"] = table.Note,
        ["columns"] = Texts(table.Columns),
        ["rows"] = List(table.Rows, Texts),
    };

    private static JsonObject Of(Chart chart) => new()
    {
        ["title"] = chart.Title,
        ["note"] = chart.Note,
        ["x"] = new JsonObject { ["label"] = chart.X.Label, ["unit"] = chart.X.Unit },
        ["y"] = new JsonObject { ["label"] = chart.Y.Label, ["unit"] = chart.Y.Unit },
        ["panels"] = List(chart.Panels, panel => new JsonObject
        {
            ["title"] = panel.Title,
            ["note"] = panel.Note,
            ["series"] = List(panel.Series, series => new JsonObject
            {
                ["name"] = series.Name,
                ["style"] = Name(series.Style),
                ["x"] = JsonValue.Create(series.X, OnOneLine),
                ["y"] = JsonValue.Create(series.Y, OnOneLine),
            }),
        }),
    };

    /// <summary>Five digits on one line: a line for each point would make the file ten times as large.</summary>
    private sealed class PointsConverter : JsonConverter<IReadOnlyList<double>>
    {
        public override IReadOnlyList<double> Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, IReadOnlyList<double> value, JsonSerializerOptions options) =>
            writer.WriteRawValue(
                $"[{string.Join(',', value.Select(number => number.ToString("G5", CultureInfo.InvariantCulture)))}]");
    }
}
