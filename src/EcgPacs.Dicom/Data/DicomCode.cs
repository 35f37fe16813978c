namespace EcgPacs.Dicom;

/// <summary>An item of a code sequence. Two codes are equal when value and scheme are.</summary>
public sealed record DicomCode(string Value, string Scheme, string Meaning)
{
    public static DicomCode FromItem(DicomDataset item) => new(
        item.GetString(Tags.CodeValue) ?? item.GetString(Tags.LongCodeValue) ?? item.GetString(Tags.URNCodeValue) ?? "",
        item.GetString(Tags.CodingSchemeDesignator) ?? "",
        item.GetString(Tags.CodeMeaning) ?? "");

    /// <summary>The item, with a value of more than 16 characters in Long Code Value (PS3.3 8.1).</summary>
    public DicomDataset ToItem()
    {
        var item = new DicomDataset
        {
            { Value.Length > DicomVr.SH.MaxTextLength() ? Tags.LongCodeValue : Tags.CodeValue, Value },
            { Tags.CodingSchemeDesignator, Scheme },
        };
        item.AddShortened(Tags.CodeMeaning, Meaning);
        return item;
    }

    public bool Equals(DicomCode? other) => other is not null && Value == other.Value && Scheme == other.Scheme;

    public override int GetHashCode() => HashCode.Combine(Value, Scheme);
}
