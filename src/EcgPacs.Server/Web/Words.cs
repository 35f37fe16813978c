using System.Globalization;
using EcgPacs.Reports;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow;

namespace EcgPacs.Server.Web;

/// <summary>How states, names and times are spelt on pages.</summary>
internal static class Words
{
    public static string Label(this Enum value) => value switch
    {
        StudyState.Queued => "Analysing",
        StudyState.Reported => "Preliminary",
        StudyState.NotApplicable => "Not reported",
        DeliverySummary.None => "Not sent",
        DeliverySummary.Pending or DeliveryState.Pending => "Waiting",
        DeliveryKind.Pdf => "PDF",
        DeliveryKind.Result => "Result (ORU)",
        DeliveryKind.Document => "Document (MDM)",
        DeliveryKind.WrongResult => "Result as wrong (ORU)",
        DeliveryKind.CancelledDocument => "Document cancelled (MDM)",
        DeliveryKind.FhirReport => "Report (FHIR)",
        DeliveryKind.FhirRetraction => "Entered in error (FHIR)",
        _ => Wording.Capitalised(value.Key().Replace('-', ' ')),
    };

    public static string Name(Patient patient) =>
        Wording.ListedName(patient.Name) is not "" and var name ? name : "Name not stated";

    public static string Id(Patient patient) =>
        Wording.Join(" ", patient.Id ?? "no ID", patient.Issuer is { } issuer ? $"({issuer})" : null);

    /// <summary>A time that the service noted, on its own clock.</summary>
    public static string? Local(DateTime? utc) =>
        utc?.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>Text to look up; null if blank. A zero is stored as a space, since PostgreSQL refuses it.</summary>
    public static string? SearchKey(string? text) => Input.OrNull(text?.Replace('\0', ' '));
}
