using System.Globalization;
using EcgPacs.Dicom;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>A node of a structured report's tree (PS3.3 C.17.3). Null stands for an item with nothing to say.</summary>
internal sealed class ContentItem
{
    private static readonly DicomCode ValueUnknown = new("114010", "DCM", "Value unknown");

    private readonly DicomDataset attributes;
    private readonly List<ContentItem> children = [];

    private ContentItem(string valueType, Code? concept, DicomDataset value)
    {
        attributes = value;
        attributes.Add(Tags.ValueType, valueType);
        if (concept is not null)
        {
            attributes.Add(Tags.ConceptNameCodeSequence, concept.ToDicom());
        }
    }

    public static ContentItem Container(Code concept) =>
        new("CONTAINER", concept, new() { { Tags.ContinuityOfContent, "SEPARATE" } });

    public static ContentItem? Text(Code concept, string? text) => string.IsNullOrWhiteSpace(text)
        ? null
        : new("TEXT", concept, new() { { Tags.TextValue, text.ReplaceLineEndings("\r\n") } });

    public static ContentItem Coded(Code concept, Code value) =>
        new("CODE", concept, new() { { Tags.ConceptCodeSequence, value.ToDicom() } });

    public static ContentItem Uid(Code concept, string uid) => new("UIDREF", concept, new() { { Tags.UID, uid } });

    /// <summary>A reference to an object, with no name.</summary>
    public static ContentItem Composite(DicomDataset reference) =>
        new("COMPOSITE", null, new() { { Tags.ReferencedSOPSequence, reference } });

    public static ContentItem Person(Code concept, string name) =>
        new("PNAME", concept, new() { { Tags.PersonName, name } });

    public static ContentItem Time(Code concept, DateTime time, TimeSpan? utcOffset) =>
        new("DATETIME", concept, new() { { Tags.DateTime, time, utcOffset } });

    /// <summary>A number to six digits; with no value, an item that says that it is unknown.</summary>
    public static ContentItem Number(Code concept, double? value, string ucum)
    {
        var item = new ContentItem("NUM", concept, new() { Tags.MeasuredValueSequence });
        if (value is not { } number)
        {
            item.attributes.Add(Tags.NumericValueQualifierCodeSequence, ValueUnknown);
            return item;
        }

        item.attributes.Add(Tags.MeasuredValueSequence, new DicomDataset
        {
            { Tags.NumericValue, (number + 0.0).ToString("G6", CultureInfo.InvariantCulture) },
            { Tags.MeasurementUnitsCodeSequence, new DicomCode(ucum, "UCUM", UnitMeaning(ucum)) },
        });
        return item;
    }

    public ContentItem ObservedAt(StudyHeader header, double seconds)
    {
        if (header.ClockAt(seconds) is { } time)
        {
            attributes.Add(Tags.ObservationDateTime, time, header.UtcOffset);
        }

        return this;
    }

    public ContentItem Contains(params IEnumerable<ContentItem?> items) => Add("CONTAINS", items);

    public ContentItem ModifiedBy(params IEnumerable<ContentItem?> items) => Add("HAS CONCEPT MOD", items);

    public ContentItem ObservedBy(params IEnumerable<ContentItem?> items) => Add("HAS OBS CONTEXT", items);

    public ContentItem AcquiredIn(params IEnumerable<ContentItem?> items) => Add("HAS ACQ CONTEXT", items);

    public ContentItem WithProperties(params IEnumerable<ContentItem?> items) => Add("HAS PROPERTIES", items);

    public DicomDataset ToDataset()
    {
        if (children.Count > 0)
        {
            attributes.Add(Tags.ContentSequence, children.ConvertAll(child => child.ToDataset()));
        }

        return attributes;
    }

    private static string UnitMeaning(string ucum) => ucum switch
    {
        "1" => "no units",
        "a" => "year",
        "W" => "Watts",
        "[MET]" => "METS",
        "{H.B.}/min" => "BPM",
        "mm[Hg]" => "mmHg",
        "mm[Hg].{H.B.}/min" => "mmHg.BPM",
        "{beats}" or "{stage}" => ucum[1..^1],
        _ => ucum,
    };

    private ContentItem Add(string relationship, IEnumerable<ContentItem?> items)
    {
        foreach (var item in items.OfType<ContentItem>())
        {
            item.attributes.Add(Tags.RelationshipType, relationship);
            children.Add(item);
        }

        return this;
    }
}
