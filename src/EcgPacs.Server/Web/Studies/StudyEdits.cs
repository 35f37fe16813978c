using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Server.Web;

/// <summary>Checks what a person or a program entered about a study, and passes it to the service's actions.</summary>
internal sealed class StudyEdits(
    Database database, StudyCache cache, ReportActions reports, IdentityActions identity, TimeProvider clock)
{
    public const int MaxInterpretationLength = 10_000;

    private const int MaxRows = 200;
    private const int MaxTextLength = 256;

    /// <summary>The leads that were analysed, and those that were left out.</summary>
    public static List<string> LeadsOf(StudyResult? result, Corrections corrections) =>
    [
        .. (result?.Recording.Leads.Select(lead => lead.Lead.Name) ?? []).Union(corrections.ExcludedLeads)
            .OrderBy(lead => Lead.StandardNames.TakeWhile(name => name != lead).Count()),
    ];

    /// <summary>Signs in the name of the account, whatever the request says.</summary>
    public async Task SignAsync(SeenStudy seen, string accountId, string? conclusion, string? interpretation)
    {
        BadInputException.ThrowIf(
            !Words.AllVerdicts.Contains(conclusion), $"Choose the conclusion: {string.Join(", ", Words.AllVerdicts)}.");
        var text = string.Concat((interpretation ?? "").ReplaceLineEndings("\n")
            .Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter)).Trim();
        BadInputException.ThrowIf(
            text.Length > MaxInterpretationLength,
            Invariant($"The interpretation may have {MaxInterpretationLength} characters."));
        var signer = await database.ReadAsync(records => records.Users.SingleAsync(user => user.Id == accountId));
        await reports.SignAsync(
            seen, new(signer.FullName, clock.GetLocalNow(), conclusion!, text) { PhysicianId = signer.PhysicianId });
    }

    public async Task CorrectAsync(SeenStudy seen, Corrections corrections)
    {
        var study = await database.ReadAsync(records => StudyActions.FindAsync(records, seen));
        var result = study.LatestVersion() is { } latest ? cache.ResultOf(latest) : null;
        var leads = LeadsOf(result, study.Corrections);
        var duration = result?.Recording.DurationSeconds ?? Formats.RecordingLimits.MaxDurationHours * 3600;
        BadInputException.ThrowIf(
            corrections.ExcludedLeads.Except(leads).Any(), $"The leads are: {string.Join(", ", leads)}.");
        BadInputException.ThrowIf(
            corrections.ExcludedLeads.Count > 0 && !leads.Except(corrections.ExcludedLeads).Any(),
            "One lead must stay.");
        CheckTime("The peak", corrections.PeakSeconds, duration);
        await reports.AnalyseAgainAsync(seen, corrections with { Clinical = Checked(corrections.Clinical, duration) });
    }

    public Task AssignPatientAsync(SeenStudy seen, Patient patient, string? reason)
    {
        CheckTexts([patient.Name ?? "", reason ?? ""]);
        var tidy = patient with
        {
            Id = Words.OrNull(patient.Id),
            Issuer = Words.OrNull(patient.Issuer),
            Name = Words.OrNull(patient.Name),
        };
        return identity.AssignPatientAsync(seen, tidy, reason ?? "");
    }

    private static ClinicalData Checked(ClinicalData clinical, double duration)
    {
        Check("The age", clinical.AgeYears, 0, 130);
        Check("The height", clinical.HeightCm, 30, 280);
        Check("The weight", clinical.WeightKg, 1, 700);
        CheckTexts(
        [
            clinical.Protocol ?? "", clinical.ReasonForStopping ?? "", .. clinical.Symptoms, .. clinical.Drugs,
            .. clinical.Variables.Keys,
        ]);
        BadInputException.ThrowIf(
            clinical.Stages.Count > MaxRows || clinical.Pressures.Count > MaxRows
            || clinical.Stages.Contains(null) || clinical.Pressures.Contains(null),
            Invariant($"There may be {MaxRows} stages and as many pressures, and none may be null."));
        clinical.Variables.ToList()
            .ForEach(variable => Check($"The variable {variable.Key}", variable.Value, -1e12, 1e12));
        clinical.Stages.ToList().ForEach(stage => Check(stage, duration));
        clinical.Pressures.ToList().ForEach(Check);

        var stages = clinical.Stages.OrderBy(stage => stage.StartSeconds).ToList();
        BadInputException.ThrowIf(
            stages.Zip(stages.Skip(1)).Any(pair => pair.First.StartSeconds == pair.Second.StartSeconds),
            "Two stages start at the same time.");
        return clinical with
        {
            Protocol = Words.OrNull(clinical.Protocol)?.Replace('-', ' ').ToUpperInvariant() switch
            {
                "BRUCE" => "Bruce",
                "MODIFIED BRUCE" => "Modified Bruce",
                _ => Words.OrNull(clinical.Protocol),
            },
            Stages = stages,
            Pressures = [.. clinical.Pressures.OrderBy(pressure => pressure.TimeSeconds)],
        };
    }

    private static void Check(Stage stage, double duration)
    {
        CheckTime("A stage's start", stage.StartSeconds, duration);
        Check("A stage's number", stage.Number, 0, 100);
        Check("A speed", stage.SpeedKmPerHour, 0, 50);
        Check("A grade", stage.GradePercent, -50, 50);
        Check("A power", stage.PowerWatts, 0, 3000);
        Check("A workload in METs", stage.Mets, 0.5, 40);
    }

    private static void Check(BloodPressure pressure)
    {
        Check("A pressure's time in seconds", pressure.TimeSeconds, -100_000, 100_000);
        Check("A systolic pressure", pressure.SystolicMmHg, 10, 400);
        Check("A diastolic pressure", pressure.DiastolicMmHg, 10, 400);
        BadInputException.ThrowIf(
            pressure.DiastolicMmHg >= pressure.SystolicMmHg, "A systolic pressure must be above its diastolic one.");
    }

    private static void Check(string what, double? value, double least, double most) => BadInputException.ThrowIf(
        value is { } number && !(number >= least && number <= most),
        Invariant($"{what} must be from {least} to {most}."));

    private static void CheckTime(string what, double? seconds, double duration) => BadInputException.ThrowIf(
        seconds is { } time && !(time >= 0 && time <= duration),
        $"{what} must lie within the recording, which lasts {Quantities.Clock(duration)}.");

    private static void CheckTexts(IReadOnlyList<string?> texts) => BadInputException.ThrowIf(
        texts.Count > MaxRows
            || texts.Any(text => text is null || text.Length > MaxTextLength || text.Any(char.IsControl)),
        Invariant($"A text may have one line of {MaxTextLength} characters."));
}
