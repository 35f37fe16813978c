using System.Diagnostics.CodeAnalysis;

namespace EcgPacs.Reports;

/// <summary>The settings of the reports.</summary>
public sealed record ReportOptions
{
    /// <summary>The institution's name. If empty, it is the one in the source's DICOM header.</summary>
    public string? Institution { get; set; }

    public Paper Paper { get; set; }

    public ReportLayout Layout { get; set; }

    /// <summary>A TrueType file for the scripts that the built-in font lacks.</summary>
    public string? FontFile { get; set; }

    /// <summary>A sentence for each bad value, starting with the setting's name.</summary>
    public IEnumerable<string> Problems()
    {
        if (!Enum.IsDefined(Paper))
        {
            yield return $"{nameof(Paper)} must be A4 or Letter.";
        }

        if (!Enum.IsDefined(Layout))
        {
            yield return $"{nameof(Layout)} must be Full or Short.";
        }

        if (!string.IsNullOrEmpty(FontFile) && Typeface.FromFile(FontFile) is null)
        {
            yield return $"{nameof(FontFile)} must be a readable TrueType font (.ttf), which {FontFile} is not.";
        }
    }
}

/// <summary>How much the PDF holds.</summary>
public enum ReportLayout
{
    /// <summary>Every analysis with its tables and charts.</summary>
    Full,

    /// <summary>At most four pages.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is the value of the setting.")]
    Short,
}

public enum Paper
{
    A4,
    Letter,
}
