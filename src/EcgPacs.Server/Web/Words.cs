using System.Globalization;
using System.Text.Json;
using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Server.Web;

/// <summary>How states, names and times are spelt in addresses and on pages.</summary>
internal static class Words
{
    public static IReadOnlyList<string> AllVerdicts { get; } =
        [Verdicts.Positive, Verdicts.Negative, Verdicts.Equivocal, Verdicts.NonDiagnostic];

    /// <summary>As in JSON, such as "waiting-for-order".</summary>
    public static string Key(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>The value with this <see cref="Key"/>; null if the text is blank.</summary>
    public static T? Parse<T>(string? key, string what)
        where T : struct, Enum => string.IsNullOrWhiteSpace(key)
        ? null
        : Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => value!.Value.Key() == key.Trim())
            ?? throw new BadInputException(
                $"The {what} must be one of: {string.Join(", ", Enum.GetValues<T>().Select(value => value.Key()))}.");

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
        _ => Wording.Capitalised(value.Key().Replace('-', ' ')),
    };

    public static string Name(Patient patient) =>
        Wording.ListedName(patient.Name) is not "" and var name ? name : "Name not stated";

    public static string Id(Patient patient) =>
        Wording.Join(" ", patient.Id ?? "no ID", patient.Issuer is { } issuer ? $"({issuer})" : null);

    /// <summary>A time that the service noted, on its own clock.</summary>
    public static string? Local(DateTime? utc) =>
        utc?.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public static string? OrNull(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    /// <summary>Text to look up; null if blank. A zero is stored as a space, since PostgreSQL refuses it.</summary>
    public static string? SearchKey(string? text) => OrNull(text?.Replace('\0', ' '));
}
