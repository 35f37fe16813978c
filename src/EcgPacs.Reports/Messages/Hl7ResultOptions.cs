namespace EcgPacs.Reports;

/// <summary>How one EHR wants its results.</summary>
public class Hl7ResultOptions
{
    internal const string DefaultVersion = "2.5.1";

    /// <summary>"2.5.1" or "2.3.1".</summary>
    public string Version { get; set; } = DefaultVersion;

    /// <summary>MSH-3. Here and in the next three, "^" parts the components.</summary>
    public string SendingApplication { get; set; } = "ECGPACS";

    public string? SendingFacility { get; set; }

    public string? ReceivingApplication { get; set; }

    public string? ReceivingFacility { get; set; }

    /// <summary>MSH-11: "P" for production, "T" for training or "D" for debugging.</summary>
    public string ProcessingId { get; set; } = "P";

    public PdfDelivery Pdf { get; set; }

    /// <summary>
    /// The PDF's address for <see cref="PdfDelivery.Link"/>. These are filled in: {StudyUid}, {SeriesUid},
    /// {InstanceUid}, {AccessionNumber} and {PatientId}.
    /// </summary>
    public string? PdfLink { get; set; }

    /// <summary>The type of data and its subtype, such as "AP^PDF" or "application^pdf".</summary>
    public string PdfType { get; set; } = "AP^PDF";

    /// <summary>The status before a signature: "P" (preliminary) or "R" (not yet verified).</summary>
    public string UnsignedStatus { get; set; } = "P";

    /// <summary>A sentence for each bad value, starting with the setting's name.</summary>
    public IEnumerable<string> Problems()
    {
        (bool IsGood, string Problem)[] rules =
        [
            (Version is DefaultVersion or "2.3.1", $"{nameof(Version)} must be 2.5.1 or 2.3.1."),
            (ProcessingId is "P" or "T" or "D", $"{nameof(ProcessingId)} must be P, T or D."),
            (Enum.IsDefined(Pdf), $"{nameof(Pdf)} must be Embedded, Link, Document or None."),
            (Pdf != PdfDelivery.Link || Hl7Observations.IsLinkTemplate(PdfLink),
                $"{nameof(PdfLink)} must be an http or https address, with known placeholders after its host only."),
            (PdfType?.Split('^') is [not "", not ""], $"{nameof(PdfType)} must be a type and a subtype, as in AP^PDF."),
            (UnsignedStatus is "P" or "R", $"{nameof(UnsignedStatus)} must be P or R."),
        ];
        return rules.Where(rule => !rule.IsGood).Select(rule => rule.Problem);
    }
}

/// <summary>How the PDF reaches an EHR.</summary>
public enum PdfDelivery
{
    /// <summary>In the ORU, as Base64.</summary>
    Embedded,

    /// <summary>As an address in the ORU.</summary>
    Link,

    /// <summary>In an MDM message of its own.</summary>
    Document,

    /// <summary>Not at all.</summary>
    None,
}
