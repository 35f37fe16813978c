using EcgPacs.Dicom;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>The patient of a DICOM object.</summary>
public static class DicomPatient
{
    public static Patient Read(DicomDataset dataset) => new()
    {
        Id = dataset.GetString(Tags.PatientID),
        Issuer = dataset.GetString(Tags.IssuerOfPatientID),
        Name = dataset.GetString(Tags.PatientName)?.TrimEnd('^', '=', ' ') is { Length: > 0 } name ? name : null,
        BirthDate = dataset.GetDate(Tags.PatientBirthDate),
        Sex = Plausible.Sex(dataset.GetString(Tags.PatientSex)),
    };

    /// <summary>IDs decide; issuers and birth dates count when both are given, and names when there is no ID.</summary>
    internal static bool Differ(Patient one, Patient other) =>
        one.Id != other.Id
        || (one.Issuer ?? other.Issuer) != (other.Issuer ?? one.Issuer)
        || (one.BirthDate ?? other.BirthDate) != (other.BirthDate ?? one.BirthDate)
        || (one.Id is null && !string.Equals(one.Name, other.Name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Age, height and weight, as the Patient Study module states them.</summary>
    internal static ClinicalData ReadBuild(DicomDataset dataset)
    {
        // The unit is the metre, but some devices write centimetres.
        var size = dataset.GetDouble(Tags.PatientSize);
        return new ClinicalData
        {
            AgeYears = Plausible.AgeYears(dataset.GetString(Tags.PatientAge) switch
            {
                "000Y" or null => null,
                [.. var number, 'Y' or 'y'] => Plausible.Number(number),
                [.. var number, 'M'] => Plausible.Number(number) / 12,
                [.. var number, 'W'] => Plausible.Number(number) / 52,
                [.. var number, 'D'] => Plausible.Number(number) / 365,
                var number => Plausible.Number(number),
            }),
            HeightCm = Plausible.HeightCm(size < 3 ? Math.Round(size.Value * 100, 6) : size),
            WeightKg = Plausible.WeightKg(dataset.GetDouble(Tags.PatientWeight)),
        };
    }
}
