using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using static System.FormattableString;

namespace EcgPacs.Learning;

/// <summary>
/// The form of model and preset files. An unknown key is refused: a misspelt one would change the result.
/// </summary>
internal static class JsonFile
{
    public const int Schema = 1;

    private const int MaxBytes = 5_000_000;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectNullableAnnotations = true,
        AllowDuplicateProperties = false,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
        NewLine = "\n",
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options) + "\n";

    public static T Read<T>(string path, string kind, Func<T, string?> problemOf)
    {
        InvalidDataException Refusal(string problem) => new($"{path}: it cannot be read as a {kind}: {problem}.");

        using var reader = new StreamReader(new MemoryStream(InputFile.Read(path, MaxBytes)));
        try
        {
            using var document = JsonDocument.Parse(
                reader.ReadToEnd(), new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            var root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("schema", out var schema))
            {
                throw Refusal("it has no \"schema\"");
            }

            if (schema.ValueKind != JsonValueKind.Number || schema.GetDouble() != Schema)
            {
                throw Refusal(Invariant(
                    $"its schema is {Wording.Quote(schema.ToString())}, and this version of EcgPacs reads {Schema}"));
            }

            // Writing it again drops the comments, and writing the value refuses a number that overflowed.
            var value = JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(root), Options)!;
            _ = Write(value);
            return problemOf(value) is { } problem ? throw Refusal(problem) : value;
        }
        catch (JsonException error)
        {
            var place = error.Path ?? Invariant($"line {error.LineNumber + 1}");
            throw Refusal($"at {place}, {error.Message.Split([" Path:", " LineNumber:"], default)[0].TrimEnd('.')}");
        }
        catch (ArgumentException)
        {
            throw Refusal("a number is too large");
        }
    }
}
