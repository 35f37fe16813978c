using System.Globalization;
using EcgPacs.Dicom;
using EcgPacs.Sdk;

namespace EcgPacs.Formats;

/// <summary>
/// Symptoms, drugs and the like as items of the Acquisition Context. TID 3401 has no rows for them, so all but the
/// reason for stopping have private codes.
/// </summary>
internal static class PatientContext
{
    public const string Private = "99ECGPACS";

    private static readonly DicomCode ReasonForStopping = new("246101005", "SCT", "Reason for stopping test");
    private static readonly DicomCode Symptom = new("SYMPTOM", Private, "Symptom during the test");
    private static readonly DicomCode Drug = new("DRUG", Private, "Current drug");
    private static readonly DicomCode AnginaSeverity = new("ANGINA", Private, "Angina during the test");
    private static readonly DicomCode BetaBlocker = new("BETA-BLOCKER", Private, "Takes a beta blocker");
    private static readonly DicomCode PassiveRecovery = new("PASSIVE-RECOVERY", Private, "Recovery was passive");
    private static readonly DicomCode Variable = new("VARIABLE", Private, "Clinical variable");

    private static readonly (string Word, Angina Value)[] AnginaWords =
        [("none", Angina.None), ("non-limiting", Angina.NonLimiting), ("limiting", Angina.Limiting)];

    private static readonly (string Word, bool Value)[] YesOrNo = [("yes", true), ("no", false)];

    public static IEnumerable<DicomDataset> Write(ClinicalData clinical) =>
    [
        .. Texts(ReasonForStopping, [clinical.ReasonForStopping]),
        .. Texts(Symptom, clinical.Symptoms),
        .. Texts(Drug, clinical.Drugs),
        .. Texts(AnginaSeverity, WordsFor(clinical.Angina, AnginaWords)),
        .. Texts(BetaBlocker, WordsFor(clinical.TakesBetaBlocker, YesOrNo)),
        .. Texts(PassiveRecovery, WordsFor(clinical.IsRecoveryPassive, YesOrNo)),
        .. Texts(Variable, clinical.Variables.Select(one => FormattableString.Invariant($"{one.Key}={one.Value}"))),
    ];

    /// <param name="items">The context of all objects, in time order. Of two values, the later counts.</param>
    public static ClinicalData Read(IEnumerable<DicomDataset> items)
    {
        var texts = items.ToLookup(
            StressCodes.ConceptOf,
            item => item.GetString(Tags.TextValue) ?? item.GetCode(Tags.ConceptCodeSequence)?.Meaning);
        return new ClinicalData
        {
            ReasonForStopping = All(ReasonForStopping).LastOrDefault(),
            Symptoms = [.. All(Symptom).Distinct()],
            Drugs = [.. All(Drug).Distinct()],
            Angina = ValueOf(All(AnginaSeverity).LastOrDefault(), AnginaWords),
            TakesBetaBlocker = ValueOf(All(BetaBlocker).LastOrDefault(), YesOrNo),
            IsRecoveryPassive = ValueOf(All(PassiveRecovery).LastOrDefault(), YesOrNo),
            Variables = All(Variable).Reverse().SelectMany(ParseVariable).DistinctBy(one => one.Key).ToDictionary(),
        };

        IEnumerable<string> All(DicomCode name) => texts[name].OfType<string>();
    }

    public static IEnumerable<DicomDataset> Texts(DicomCode name, IEnumerable<string?> texts) => texts
        .Where(text => !string.IsNullOrWhiteSpace(text))
        .Select(text => new DicomDataset
        {
            { Tags.ValueType, "TEXT" },
            { Tags.ConceptNameCodeSequence, name },
            { Tags.TextValue, text },
        });

    private static IEnumerable<string> WordsFor<T>(T? value, (string Word, T Value)[] words)
        where T : struct => words.Where(pair => pair.Value.Equals(value)).Select(pair => pair.Word);

    private static T? ValueOf<T>(string? word, (string Word, T Value)[] words)
        where T : struct => words.Where(pair => pair.Word.Equals(word, StringComparison.OrdinalIgnoreCase))
            .Select(pair => (T?)pair.Value).FirstOrDefault();

    private static IEnumerable<KeyValuePair<string, double>> ParseVariable(string text) =>
        text.Split('=') is [var name, var number]
        && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? [new(name, value)]
            : [];
}
