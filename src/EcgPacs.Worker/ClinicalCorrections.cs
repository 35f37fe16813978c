using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Worker;

/// <summary>
/// Says which of the device's or the order's values were replaced by hand, since an age or a pressure can decide the
/// result. What only fills a blank replaces nothing.
/// </summary>
internal static class ClinicalCorrections
{
    /// <summary>All of them in one sentence; null if there are none.</summary>
    public static string? Sentence(ClinicalData corrected, ClinicalData stated)
    {
        string?[] parts =
        [
            Value("age", corrected.AgeYears, stated.AgeYears, " years"),
            Value("sex", Word(corrected.Sex), Word(stated.Sex)),
            Value("height", corrected.HeightCm, stated.HeightCm, " cm"),
            Value("weight", corrected.WeightKg, stated.WeightKg, " kg"),
            Value("protocol", corrected.Protocol, stated.Protocol),
            Value("angina", Word(corrected.Angina), Word(stated.Angina)),
            Value("beta blocker", Word(corrected.TakesBetaBlocker), Word(stated.TakesBetaBlocker)),
            Value("passive recovery", Word(corrected.IsRecoveryPassive), Word(stated.IsRecoveryPassive)),
            Value("reason for stopping", corrected.ReasonForStopping, stated.ReasonForStopping),
            List("stages", corrected.Stages, stated.Stages),
            List("pressures", corrected.Pressures, stated.Pressures),
            List("symptoms", corrected.Symptoms, stated.Symptoms),
            List("drugs", corrected.Drugs, stated.Drugs),
        ];
        var replaced = string.Join("; ", parts.OfType<string>());
        return replaced.Length == 0 ? null : $"Corrected by hand: {replaced}.";
    }

    private static string? Value(string name, object? corrected, object? stated, string unit = "")
    {
        var now = Invariant($"{corrected:0.#}");
        var was = Invariant($"{stated:0.#}");
        return corrected is null || stated is null || now == was ? null : $"{name} from {was} to {now}{unit}";
    }

    private static string? List<T>(string name, IReadOnlyList<T> corrected, IReadOnlyList<T> stated) =>
        corrected.Count == 0 || stated.Count == 0 || corrected.SequenceEqual(stated) ? null : $"the {name}";

    private static string? Word(object? value) => value switch
    {
        true => "yes",
        false => "no",
        Angina.NonLimiting => "non-limiting",
        _ => value?.ToString()?.ToLowerInvariant(),
    };
}
