using System.Text.Json;
using System.Text.Json.Serialization;

namespace EcgPacs.Studies;

/// <summary>The lossless JSON form of studies, orders and results, for storage and between processes.</summary>
public static class StudyJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };
}
