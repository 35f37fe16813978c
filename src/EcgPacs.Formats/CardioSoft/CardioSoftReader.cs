using EcgPacs.Dicom;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>Reads the XML export of GE's CASE and CardioSoft.</summary>
internal static class CardioSoftReader
{
    public const string RootName = "CardiologyXML";

    private const double CmPerInch = 2.54;
    private const double KgPerPound = 0.45359237;

    /// <summary>The signal of a whole export ends a few seconds before its protocol.</summary>
    private const double MaxUsualShortfallSeconds = 10;

    public static RawStudy Read(string path, VoltageUnit? unit)
    {
        var root = XmlFile.Read(path, UseOf);
        var header = HeaderOf(path, root);
        var course = new CardioSoftCourse(root);
        var whole = FullDisclosure.Read(root["FullDisclosure"], header, unit);
        var study = whole ?? CardioSoftStrips.Read(root["StripData"], header, unit)
            ?? throw new UnreadableStudyException(
                path,
                "The CardioSoft export has no waveform. Export the test again with the option for full disclosure "
                    + "data, or at least that for strips.")
            {
                HasNoWaveform = true,
            };

        var end = study.Strips[^1].StartSeconds + study.Strips[^1].Length / study.RateHz;
        var shortfall = whole is null ? 0 : course.EndSeconds - end;
        return study with
        {
            Leads = [.. study.Leads.Select(lead => WithFilters(lead, root["FilterSetting"]))],
            Clinical = course.Read().FilledFrom(ClinicalOf(root)),
            DeviceValues = CardioSoftMeasurements.Read(root),
            MissingEndSeconds = Math.Max(study.MissingEndSeconds, shortfall > MaxUsualShortfallSeconds ? shortfall : 0),
            Warnings = [.. study.Warnings, .. course.Warnings],
        };
    }

    private static XmlUse UseOf(string name) => name switch
    {
        "FULLDISCLOSUREDATA" or "WAVEFORMDATA" => XmlUse.Samples,
        "EVENTLIST" or "ARRHYTHMIADATA" or "TWACYCLEDATA" or "RESTINGECGMEASUREMENTS" or "VECTORLOOPS" => XmlUse.Skip,
        "JPOINTAMPLITUDE" or "STAMPLITUDE20MS" or "RAMPLITUDE" or "R1AMPLITUDE" => XmlUse.Skip,
        "STSLOPE" or "STINTEGRAL" or "STINDEX" or "PHASETIME" or "STAGETIME" => XmlUse.Skip,
        _ => XmlUse.Keep,
    };

    private static StudyHeader HeaderOf(string path, XmlPart root)
    {
        var patient = root["PatientInfo"];
        var uid = root["UID/DICOMStudyUID"]?.Text;
        var device = root["ClinicalInfo/DeviceInfo"];
        return RawStudy.HeaderOf(path, "CardioSoft XML") with
        {
            Patient = new Patient
            {
                Id = patient?["PID"]?.Text,
                Name = Plausible.Name(patient?["Name/FamilyName"]?.Text, patient?["Name/GivenName"]?.Text),
                BirthDate = patient?["BirthDateTime"].Date() is { } born ? DateOnly.FromDateTime(born) : null,
                Sex = Plausible.Sex(patient?["Gender"]?.Text),
            },
            AccessionNumber = root["PatientVisit/OrderNumber"]?.Text,
            StudyInstanceUid = DicomUid.IsValid(uid) ? uid : null,
            StartedAt = root["ObservationDateTime"].DateAndTime(),
            Device = LeadNames.Clean($"GE {device?["Desc"]?.Text ?? "CardioSoft"} {device?["SoftwareVer"]?.Text}"),
        };
    }

    private static ClinicalData ClinicalOf(XmlPart root)
    {
        var age = root["PatientInfo/Age"];
        var height = root["PatientInfo/Height"];
        var weight = root["PatientInfo/Weight"];
        var reasons = root.All("Interpretation/ReasonForTermination").SelectMany(reason => reason.Texts).ToList();
        var drugs = root["Medications"]?.Children.Select(drug => string.Join(' ', drug.Texts)) ?? [];
        return new ClinicalData
        {
            AgeYears = age.Unit() is "YEARS" or "" && age.Number() > 0 ? Plausible.AgeYears(age.Number()) : null,
            HeightCm = Plausible.HeightCm(height.Unit() switch
            {
                "CENTIMETERS" or "CM" => height.Number(),
                "INCHES" or "IN" => height.Number() * CmPerInch,
                _ => null,
            }),
            WeightKg = Plausible.WeightKg(weight.Unit() switch
            {
                "KILOGRAMS" or "KG" => weight.Number(),
                "POUNDS" or "LBS" or "LB" => weight.Number() * KgPerPound,
                _ => null,
            }),
            ReasonForStopping = reasons.Count > 0 ? string.Join("; ", reasons.Distinct()) : null,
            Drugs = [.. drugs.Where(drug => drug.Length > 0)],
        };
    }

    private static Lead WithFilters(Lead lead, XmlPart? filters) => lead with
    {
        HighPassHz = Plausible.FilterHz(filters?["HighPass"].Number()),
        LowPassHz = Plausible.FilterHz(filters?["LowPass"].Number()),
    };
}
