using System.Globalization;
using System.Text;
using System.Text.Json;

namespace EcgPacs.Dicom;

/// <summary>
/// Reads the answers of DICOMweb in the JSON model (PS3.18 annex F): of the attributes that <see cref="Tags"/> knows,
/// the sequences and the first of each value.
/// </summary>
public static class DicomJson
{
    /// <summary>A list of data sets or a single one; null if the bytes are neither.</summary>
    public static List<DicomDataset>? Parse(byte[] json)
    {
        try
        {
            using var document = JsonDocument.Parse(new MemoryStream(json));
            var root = document.RootElement;
            return root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray().Select(Read)] : [Read(root)];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException
            or OverflowException)
        {
            return null;
        }
    }

    private static DicomDataset Read(JsonElement attributes)
    {
        var dataset = new DicomDataset();
        foreach (var attribute in attributes.EnumerateObject())
        {
            var number = uint.Parse(attribute.Name, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
            var tag = new DicomTag((ushort)(number >> 16), (ushort)number);
            if (!attribute.Value.TryGetProperty("Value", out var values)
                || values.ValueKind != JsonValueKind.Array || values.GetArrayLength() == 0)
            {
                continue;
            }

            if (tag.Vr == DicomVr.SQ)
            {
                dataset.Add(tag, values.EnumerateArray().Select(Read).ToList());
            }
            else if (tag.Vr == DicomVr.US && ushort.TryParse($"{values[0]}", CultureInfo.InvariantCulture, out var one))
            {
                dataset.Add(tag, (double)one);
            }
            else if (tag.Vr is DicomVr.UI or DicomVr.DA or DicomVr.IS or DicomVr.CS)
            {
                dataset.Add(new DicomElement(tag, tag.Vr, Encoding.UTF8.GetBytes($"{values[0]}")));
            }
        }

        return dataset;
    }
}
