using EcgPacs.Dicom;
using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Server.Tests;

/// <summary>Small inputs. Their patient is P1, and their order has the placer number O1 and the accession A1.</summary>
internal static class Samples
{
    public const string StudyUid = "1.2.3";

    /// <summary>What the analysis of a resting ECG gives.</summary>
    public static StudyResult Resting { get; } = new()
    {
        Header = new() { StudyInstanceUid = StudyUid, StartedAt = new DateTime(2026, 3, 1, 9, 30, 0) },
        Recording = new(500, 600, [new(new Lead("V5"), -500, 1500)], [new(0, 600)]),
        Clinical = new(),
        Rhythm = new(),
    };

    public static StudyResult Exercise { get; } = Resting with
    {
        Rhythm = new()
        {
            Phases = new()
            {
                ExerciseStartSeconds = 60,
                PeakSeconds = 400,
                RecoveryStartSeconds = 400,
                RestBeatsPerMinute = 70,
                PeakBeatsPerMinute = 150,
                IsFromStages = false,
            },
        },
    };

    public static Signature SampleSignature { get; } = new(
        "Sample^Robin", DateTimeOffset.UnixEpoch, Verdicts.Negative, "");

    public static DicomDataset Ecg(
        int number = 1, string patientId = "P1", string study = StudyUid, string accession = "A1") => new()
    {
        { Tags.SOPClassUID, SopClasses.GeneralEcg },
        { Tags.SOPInstanceUID, FormattableString.Invariant($"{study}.1.{number}") },
        { Tags.SeriesInstanceUID, $"{study}.1" },
        { Tags.StudyInstanceUID, study },
        { Tags.AccessionNumber, accession },
        { Tags.PatientID, patientId },
        { Tags.PatientName, "Sample^Alex" },
        { Tags.PatientBirthDate, "19700102" },
        { Tags.WaveformSequence, new DicomDataset { { Tags.WaveformData, new byte[] { (byte)number, 0 } } } },
    };

    public static DicomDataset With(this DicomDataset dataset, DicomTag tag, string? value)
    {
        dataset.Add(tag, value);
        return dataset;
    }

    public static string Pid(string id = "P1", string name = "Sample^Alex", string born = "19700102") =>
        $"PID|1||{id}||{name}||{born}|F";

    public static string Message(string type, params string[] segments) =>
        string.Join(
            '\r', [$@"MSH|^~\&|HIS|WARD|ECGPACS||20260301090000||{type}|{Guid.NewGuid():N}|P|2.5.1", .. segments]);

    public static string Order(
        string control = "NW",
        string? pid = null,
        string placer = "O1",
        string accession = "A1",
        params string[] more) =>
        Message(
            "ORM^O01",
            [pid ?? Pid(), $"ORC|{control}|{placer}", $"OBR|1|||S^Stress^L||||||||||||||{accession}", .. more]);

    public static string Merge(string retired, string surviving) =>
        Message("ADT^A40", Pid(surviving), $"MRG|{retired}");
}
