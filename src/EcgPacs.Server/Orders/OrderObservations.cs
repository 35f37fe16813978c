using EcgPacs.Hl7;
using EcgPacs.Sdk;

namespace EcgPacs.Server;

/// <summary>Reads what the OBX segments of an order say of the patient. What is unclear stays unknown.</summary>
internal static class OrderObservations
{
    private const string OwnScheme = "99ECGPACS";
    private const double KgPerPound = 0.45359237;
    private const double CmPerInch = 2.54;

    private static readonly string[] ChestPainTypes = ["typical", "atypical", "non-anginal", "none"];

    public static ClinicalData Read(IEnumerable<Hl7Segment> segments)
    {
        // D is deleted, W is wrong, X could not be obtained.
        var observations = segments.Where(obx => obx.Name == "OBX" && obx[11].Value is not ("D" or "W" or "X"))
            .ToList();
        var own = observations.Where(obx => obx[3][3] == OwnScheme && obx[3].Value is not null)
            .Select(obx => (
                Name: obx[3].Value!.ToLowerInvariant(),
                Word: obx[5].Value?.ToLowerInvariant(),
                Number: obx[5].ToNumber()))
            .DistinctBy(item => item.Name).ToList();
        return new()
        {
            WeightKg = Measure(
                observations,
                "29463-7",
                "Body Weight",
                ("kg", 1),
                ("g", 0.001),
                ("lb", KgPerPound),
                ("[lb_av]", KgPerPound))
                is >= 1 and <= 700 and var kg ? kg : null,
            HeightCm = Measure(
                observations, "8302-2", "Body Height", ("m", 100), ("cm", 1), ("in", CmPerInch), ("[in_i]", CmPerInch))
                is >= 30 and <= 280 and var cm ? cm : null,
            Angina = own.Find(item => item.Name == "angina").Word switch
            {
                "none" => Angina.None,
                "non-limiting" => Angina.NonLimiting,
                "limiting" => Angina.Limiting,
                _ => null,
            },
            Variables = own.Select(item =>
                (item.Name, Value: item.Number ?? (item.Name == "chest-pain-type" ? ChestPainType(item.Word) : null)))
                .Where(item => item.Value is not null).ToDictionary(item => item.Name, item => item.Value!.Value),
        };
    }

    private static double? ChestPainType(string? word) =>
        Array.IndexOf(ChestPainTypes, word) is >= 0 and var index ? index + 1 : null;

    /// <param name="units">Each unit that is understood, with its factor to the one that is wanted.</param>
    private static double? Measure(
        List<Hl7Segment> observations, string loinc, string text, params (string Name, double Factor)[] units) =>
        observations.Where(obx => obx[3][1] == loinc || text.Equals(obx[3][2], StringComparison.OrdinalIgnoreCase))
            .SelectMany(obx => units.Where(unit => unit.Name.Equals(obx[6].Value, StringComparison.OrdinalIgnoreCase))
                .Select(unit => obx[5].ToNumber() * unit.Factor))
            .FirstOrDefault(value => value is not null) is { } value ? Math.Round(value, 1) : null;
}
