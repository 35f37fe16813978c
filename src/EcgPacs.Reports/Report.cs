using EcgPacs.Dicom;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>One version of a study's report. Every format is written from this alone, so they all agree.</summary>
/// <param name="Result">The analysis. The patient in its header wins over the one in <see cref="Source"/>.</param>
/// <param name="Ids">Keep these, and <paramref name="CreatedAt"/>, to write the same objects again.</param>
public sealed record Report(StudyResult Result, ReportIds Ids, DateTimeOffset CreatedAt)
{
    /// <summary>The order that it answers; null if it is unsolicited.</summary>
    public Order? Order { get; init; }

    /// <summary>The header of one source object, whose patient and study attributes the DICOM reports copy.</summary>
    public DicomDataset? Source { get; init; }

    /// <summary>Counts the reports of a study from 1.</summary>
    public int Version { get; init; } = 1;

    /// <summary>The version that this one replaces.</summary>
    public ReportIds? Predecessor { get; init; }

    /// <summary>The filler number under which a health record files it; if null, the order's or the study's.</summary>
    public OrderNumber? ResultNumber { get; init; }

    /// <summary>Null while the report is preliminary.</summary>
    public Signature? Signature { get; init; }

    public ReportOptions Options { get; init; } = new();

    /// <summary>The physician's conclusion once it is signed, and the automatic one before.</summary>
    public Conclusion Conclusion =>
        Signature is { } signed ? new(signed.Verdict, signed.Interpretation) : Conclusion.Of(Result);

    /// <summary>The physician's assessment once it is signed, and the automatic one before.</summary>
    public Assessment Assessment => Assessment.Of(Result, Signature);

    public Synopsis Synopsis => new(Result, Signature);

    internal string StudyInstanceUid => Result.Header.StudyInstanceUid ?? Ids.StudyInstanceUid;

    internal string? AccessionNumber => Order?.AccessionNumber ?? Result.Header.AccessionNumber;

    internal string? Institution => string.IsNullOrWhiteSpace(Options.Institution)
        ? Source?.GetString(Tags.InstitutionName)
        : Options.Institution;

    internal Measured Reviewed(Measured value) => Signature.Reviewed(value, Result);
}
