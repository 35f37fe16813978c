using EcgPacs.Sdk;

namespace EcgPacs.Studies;

public static class ClinicalDataMerging
{
    /// <summary>These data, with what they leave unknown taken from another source.</summary>
    public static ClinicalData FilledFrom(this ClinicalData known, ClinicalData other) => new()
    {
        AgeYears = known.AgeYears ?? other.AgeYears,
        Sex = known.Sex ?? other.Sex,
        HeightCm = known.HeightCm ?? other.HeightCm,
        WeightKg = known.WeightKg ?? other.WeightKg,
        Protocol = known.Protocol ?? other.Protocol,
        Stages = known.Stages.Count > 0 ? known.Stages : other.Stages,
        Pressures = known.Pressures.Count > 0 ? known.Pressures : other.Pressures,
        Angina = known.Angina ?? other.Angina,
        Symptoms = known.Symptoms.Count > 0 ? known.Symptoms : other.Symptoms,
        Drugs = known.Drugs.Count > 0 ? known.Drugs : other.Drugs,
        TakesBetaBlocker = known.TakesBetaBlocker ?? other.TakesBetaBlocker,
        IsRecoveryPassive = known.IsRecoveryPassive ?? other.IsRecoveryPassive,
        ReasonForStopping = known.ReasonForStopping ?? other.ReasonForStopping,
        Variables = known.Variables.UnionBy(other.Variables, variable => variable.Key).ToDictionary(),
    };
}
