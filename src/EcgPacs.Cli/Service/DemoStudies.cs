using EcgPacs.Sdk;
using EcgPacs.Studies;
using EcgPacs.Testing;

namespace EcgPacs.Cli;

/// <summary>Further sample studies, which give each part of the console something to show.</summary>
internal static class DemoStudies
{
    public static Patient PatientOf(Scenario scenario, string id, string name) => new()
    {
        Id = id,
        Name = name,
        BirthDate = DateOnly.FromDateTime(DateTime.Today).AddYears(-(int)scenario.Clinical.AgeYears!).AddDays(-100),
        Sex = scenario.Clinical.Sex,
    };

    /// <param name="first">The patient of the demo's first test.</param>
    public static async Task SendAsync(DemoSender sender, Patient first, CancellationToken cancellation)
    {
        var lastYear = Aged(Scenario.Normal, 61, Sex.Male) with { PeakBeatsPerMinute = 152 };
        await SendAsync("DEMO-2", lastYear, first, TimeSpan.FromDays(365));

        var ectopic = Aged(Scenario.Noisy, 48, Sex.Female) with
        {
            Noise = Scenario.Noisy.Noise with { MuscleMicrovolts = 10, MainsMicrovolts = 0, PeakFactor = 3 },
        };
        await SendAsync("DEMO-3", ectopic, PatientOf(ectopic, "DEMO-P2", "Sample^Noor"), TimeSpan.FromHours(3));

        var stoppedEarly = Aged(Scenario.Normal, 71, Sex.Female) with
        {
            ExerciseSeconds = 240,
            PeakBeatsPerMinute = 108,
            StripEverySeconds = 60,
        };
        await SendAsync(
            "DEMO-4", stoppedEarly, PatientOf(stoppedEarly, "DEMO-P3", "Sample^Renée"), TimeSpan.FromHours(2));

        // The stress system has two digits of the patient's ID the wrong way round, so this study is held.
        var misfiled = Aged(Scenario.Normal, 57, Sex.Male);
        var ordered = PatientOf(misfiled, "DEMO-P45", "Sample^Kim");
        await sender.SendOrderAsync(ordered, "DEMO-5", cancellation);
        await sender.SendTestAsync(
            misfiled, ordered with { Id = "DEMO-P54" }, "DEMO-5", TimeSpan.FromHours(1), cancellation);

        var racing = Aged(Scenario.Named["ventricular-tachycardia"], 59, Sex.Male);
        await SendAsync("DEMO-7", racing, PatientOf(racing, "DEMO-P7", "Sample^Sam"), TimeSpan.FromMinutes(45));

        var fibrillating = Aged(Scenario.Named["atrial-fibrillation"], 66, Sex.Female);
        await SendAsync(
            "DEMO-8", fibrillating, PatientOf(fibrillating, "DEMO-P8", "Sample^Maria"), TimeSpan.FromMinutes(20));

        // Muscle noise and mains hum, for the display filters.
        var noisy = Aged(Scenario.Noisy, 54, Sex.Male);
        await SendAsync("DEMO-9", noisy, PatientOf(noisy, "DEMO-P9", "Sample^Lee"), TimeSpan.FromMinutes(10));

        // An order that is still open, for an upload.
        await sender.SendOrderAsync(PatientOf(Scenario.Normal, "DEMO-P6", "Sample^Jo"), "DEMO-6", cancellation);

        async Task SendAsync(string accession, Scenario scenario, Patient patient, TimeSpan ago)
        {
            await sender.SendOrderAsync(patient, accession, cancellation);
            await sender.SendTestAsync(scenario, patient, accession, ago, cancellation);
        }
    }

    private static Scenario Aged(Scenario scenario, int years, Sex sex) => scenario with
    {
        Seed = years,
        SamplingRateHz = 500,
        Clinical = scenario.Clinical with { AgeYears = years, Sex = sex },
    };
}
