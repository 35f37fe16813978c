using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>
/// Writes result.json. Every key is spelt out here, since the file must stay the same when a type is renamed.
/// </summary>
public static class ResultJson
{
    private const int Schema = 1;

    private static readonly JsonWriterOptions Layout =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static byte[] Write(Report report)
    {
        var result = report.Result;
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream, Layout))
        {
            var opening = new JsonObject
            {
                ["schema"] = Schema,
                ["report"] = About(report),
                ["patient"] = Of(result.Header.Patient),
                ["study"] = Study(report),
                ["order"] = Of(report.Order),
                ["conclusion"] = Of(report.Conclusion),
                ["automaticConclusion"] = Of(Conclusion.Of(result)),
                ["assessment"] = Of(report.Assessment),
                ["automaticAssessment"] = Of(Assessment.Of(result)),
                ["recording"] = Of(result.Recording),
                ["clinical"] = Of(result.Clinical),
                ["rhythm"] = Of(result.Rhythm, result.Recording),
                ["phases"] = Of(result.Rhythm.Phases, result.Rhythm.ExercisePauses),
                ["deviceComparison"] = DeviceJson.Of(DeviceComparison.Of(result)),
                ["warnings"] = Texts(result.AllWarnings()),
                ["changedByHand"] = EditsJson.Of(result),
            };
            writer.WriteStartObject();
            foreach (var (name, node) in opening)
            {
                Write(writer, name, node);
            }

            new AnalysisJson(writer).Write(result.Analyses);
            writer.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        return stream.ToArray();
    }

    internal static void Write(Utf8JsonWriter writer, string name, JsonNode? node)
    {
        writer.WritePropertyName(name);
        if (node is null)
        {
            writer.WriteNullValue();
        }
        else
        {
            node.WriteTo(writer);
        }
    }

    internal static JsonArray List<T>(IEnumerable<T>? items, Func<T, JsonNode?> convert) =>
        [.. (items ?? []).Select(convert)];

    internal static JsonArray Texts(IEnumerable<string>? texts) => List(texts, text => text);

    internal static JsonObject Map<T>(IReadOnlyDictionary<string, T> values, Func<T, JsonNode?> convert) => new(values
        .OrderBy(pair => pair.Key, StringComparer.Ordinal)
        .Select(pair => KeyValuePair.Create(pair.Key, convert(pair.Value))));

    internal static string? Name(Enum? value) =>
        value is null ? null : JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    internal static JsonObject? Of(Code? code) =>
        code is null ? null : new() { ["value"] = code.Value, ["scheme"] = code.Scheme, ["meaning"] = code.Meaning };

    private static JsonObject About(Report report) => new()
    {
        ["status"] = Wording.Status(report),
        ["version"] = report.Version,
        ["createdAt"] = Time(report.CreatedAt.DateTime, report.CreatedAt.Offset),
        ["signedBy"] = report.Signature?.PhysicianName,
        ["signedAt"] = Time(report.Signature?.SignedAt.DateTime, report.Signature?.SignedAt.Offset),
        ["amendmentReason"] = report.Signature?.AmendmentReason,
        ["institution"] = report.Institution,
        ["srInstanceUid"] = report.Ids.SrInstanceUid,
        ["pdfInstanceUid"] = report.Ids.PdfInstanceUid,
        ["replacesSrInstanceUid"] = report.Predecessor?.SrInstanceUid,
        ["software"] = $"{Wording.Product} {Wording.ProductVersion}",
        ["notice"] = Wording.Notice,
    };

    private static JsonObject Of(Patient patient) => new()
    {
        ["id"] = patient.Id,
        ["name"] = patient.Name,
        ["issuer"] = patient.Issuer,
        ["birthDate"] = Wording.Date(patient.BirthDate),
        ["sex"] = Name(patient.Sex),
    };

    private static JsonObject Study(Report report) => new()
    {
        ["instanceUid"] = report.StudyInstanceUid,
        ["accessionNumber"] = report.AccessionNumber,
        ["startedAt"] = Time(report.Result.Header.StartedAt, report.Result.Header.UtcOffset),
        ["device"] = report.Result.Header.Device,
        ["sources"] = List(report.Result.Header.Sources, source => new JsonObject
        {
            ["fileName"] = source.FileName,
            ["format"] = source.Format,
            ["sopInstanceUid"] = source.SopInstanceUid,
        }),
    };

    private static JsonObject? Of(Order? order) => order is null ? null : new()
    {
        ["placerNumber"] = order.PlacerNumber?.Value,
        ["fillerNumber"] = order.FillerNumber?.Value,
        ["service"] = Of(order.Service),
        ["orderingProvider"] = order.OrderingProvider,
        ["reason"] = order.Reason,
    };

    private static JsonObject Of(Conclusion conclusion) =>
        new() { ["value"] = conclusion.Verdict, ["text"] = conclusion.Reason };

    private static JsonObject Of(Assessment assessment) => new()
    {
        ["value"] = Name(assessment.Value),
        ["alerts"] = List(assessment.Alerts, alert => new JsonObject
        {
            ["plugin"] = alert.Found.Plugin.Id,
            ["id"] = alert.Found.Finding.Id,
            ["severity"] = Name(alert.Severity),
            ["text"] = alert.Found.Finding.Text,
            ["name"] = alert.Found.Finding.Name,
        }),
        ["reservations"] = Texts(assessment.Reservations),
    };

    private static JsonObject Of(RecordingSummary recording) => new()
    {
        ["samplingRateHz"] = recording.SamplingRateHz,
        ["durationSeconds"] = recording.DurationSeconds,
        ["missingEndSeconds"] = recording.MissingEndSeconds,
        ["calibrationProblem"] = recording.CalibrationProblem,
        ["leads"] = List(recording.Leads, lead => new JsonObject
        {
            ["name"] = lead.Lead.Name,
            ["minMicrovolts"] = lead.MinMicrovolts,
            ["maxMicrovolts"] = lead.MaxMicrovolts,
            ["code"] = Of(lead.Lead.Code),
            ["highPassHz"] = lead.Lead.HighPassHz,
            ["lowPassHz"] = lead.Lead.LowPassHz,
        }),
        ["segments"] = List(recording.Segments, segment =>
            new JsonObject { ["startSeconds"] = segment.StartSeconds, ["endSeconds"] = segment.EndSeconds }),
    };

    private static JsonObject Of(ClinicalData clinical) => new()
    {
        ["ageYears"] = clinical.AgeYears,
        ["sex"] = Name(clinical.Sex),
        ["heightCm"] = clinical.HeightCm,
        ["weightKg"] = clinical.WeightKg,
        ["protocol"] = clinical.Protocol,
        ["stages"] = List(clinical.Stages, stage => new JsonObject
        {
            ["startSeconds"] = stage.StartSeconds,
            ["kind"] = Name(stage.Kind),
            ["number"] = stage.Number,
            ["speedKmPerHour"] = stage.SpeedKmPerHour,
            ["gradePercent"] = stage.GradePercent,
            ["powerWatts"] = stage.PowerWatts,
            ["mets"] = stage.Mets,
        }),
        ["pressures"] = List(clinical.Pressures, pressure => new JsonObject
        {
            ["timeSeconds"] = pressure.TimeSeconds,
            ["systolicMmHg"] = pressure.SystolicMmHg,
            ["diastolicMmHg"] = pressure.DiastolicMmHg,
        }),
        ["angina"] = Name(clinical.Angina),
        ["symptoms"] = Texts(clinical.Symptoms),
        ["drugs"] = Texts(clinical.Drugs),
        ["takesBetaBlocker"] = clinical.TakesBetaBlocker,
        ["isRecoveryPassive"] = clinical.IsRecoveryPassive,
        ["reasonForStopping"] = clinical.ReasonForStopping,
        ["variables"] = Map(clinical.Variables, value => value),
    };

    private static JsonObject Of(Rhythm rhythm, RecordingSummary recording) => new()
    {
        ["beatCount"] = rhythm.Beats.Count,
        ["unlabelledBeatCount"] = rhythm.UnlabelledBeats().Count(),
        ["noBeatsReason"] = rhythm.NoBeatsReason,
        ["qrsDurationMs"] = rhythm.QrsDurationMs,
        ["isPaced"] = rhythm.IsPaced,
        ["isIrregular"] = rhythm.IsIrregular,
        ["episodes"] = List(rhythm.Episodes, episode => new JsonObject
        {
            ["kind"] = Name(episode.Kind),
            ["startSeconds"] = episode.StartSeconds,
            ["endSeconds"] = episode.EndSeconds,
            ["beats"] = episode.Beats,
            ["beatsPerMinute"] = episode.BeatsPerMinute,
        }),
        ["leadProblems"] = List(rhythm.LeadProblems, problem => new JsonObject
        {
            ["lead"] = recording.Leads[problem.LeadIndex].Lead.Name,
            ["kind"] = Name(problem.Kind),
            ["startSeconds"] = problem.StartSeconds,
            ["endSeconds"] = problem.EndSeconds,
        }),
    };

    private static JsonObject? Of(ExercisePhases? phases, IReadOnlyList<ExercisePause> pauses) =>
        phases is null ? null : new()
        {
            ["exerciseStartSeconds"] = phases.ExerciseStartSeconds,
            ["peakSeconds"] = phases.PeakSeconds,
            ["recoveryStartSeconds"] = phases.RecoveryStartSeconds,
            ["secondBoutSeconds"] = phases.SecondBoutSeconds,
            ["pauses"] = List(pauses, pause =>
                new JsonObject { ["startSeconds"] = pause.StartSeconds, ["endSeconds"] = pause.EndSeconds }),
            ["restBeatsPerMinute"] = phases.RestBeatsPerMinute,
            ["peakBeatsPerMinute"] = phases.PeakBeatsPerMinute,
            ["isFromStages"] = phases.IsFromStages,
        };

    private static string? Time(DateTime? clock, TimeSpan? utcOffset) =>
        clock is not { } time ? null : time.ToString("s", CultureInfo.InvariantCulture)
            + utcOffset?.ToString(utcOffset < TimeSpan.Zero ? @"\-hh\:mm" : @"\+hh\:mm", CultureInfo.InvariantCulture);
}
