using EcgPacs.Storage.Rows;

namespace EcgPacs.Workflow.Matching;

/// <summary>Which kind of device a step is offered to.</summary>
internal static class Modalities
{
    public const string Ecg = "ECG";

    /// <summary>
    /// IHE has a modality in OBR-24, and HL7 a department (table 0074). These can only be meant as modalities. OT and
    /// PT are not among them, since they are also occupational and physical therapy.
    /// </summary>
    private static readonly string[] Unmistakable =
        ["CR", "CT", "DX", "EPS", "ES", "HD", "IVUS", "MG", "MR", "NM", "RF", "US", "XA"];

    /// <summary>EC is HL7's name for the electrocardiac department.</summary>
    public static string? Spelt(string? code) => code?.ToUpperInvariant() is var upper && upper == "EC" ? Ecg : upper;

    /// <summary>An order that was sent here is for an ECG device, unless it names another modality.</summary>
    public static string Of(StoredOrder order, ScheduledStep step) =>
        step.Modality ?? Array.Find(Unmistakable, modality => modality == order.Details.Modality) ?? Ecg;
}
