using System.Text;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;

namespace EcgPacs.Reports;

/// <summary>What a FHIR server answered, as far as a sender must know it.</summary>
public sealed record FhirAnswer
{
    /// <summary>Whether it is the response to a transaction, or of a server that took the Bundle as a batch.</summary>
    public bool IsResponse { get; private init; }

    /// <summary>The errors that it names, and the entries that it did not carry out.</summary>
    public IReadOnlyList<string> Errors { get; private init; } = [];

    /// <summary>Such as "4.0.1", if it is a capability statement.</summary>
    public string? Version { get; private init; }

    /// <summary>Anything that is not FHIR in JSON gives an answer that says nothing.</summary>
    public static FhirAnswer Read(byte[] body)
    {
        try
        {
            var json = Encoding.UTF8.GetString(body).TrimStart('\uFEFF');
            return FhirJsonDeserializer.OSTRICH.DeserializeResource(json) switch
            {
                Bundle { Type: Bundle.BundleType.TransactionResponse or Bundle.BundleType.BatchResponse } bundle =>
                    new() { IsResponse = true, Errors = [.. bundle.Entry.SelectMany(ErrorsOf).Distinct()] },
                OperationOutcome outcome => new() { Errors = [.. ErrorsOf(outcome)] },
                CapabilityStatement statement =>
                    new() { Version = statement.FhirVersionElement?.JsonValue as string },
                _ => new(),
            };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The lenient parser reports a misshapen value only when it is used, and in many ways.
            return new();
        }
    }

    private static IEnumerable<string> ErrorsOf(Bundle.EntryComponent entry) => entry.Response?.Status is ['2', ..]
        ? []
        : ErrorsOf(entry.Response?.Outcome as OperationOutcome)
            .Prepend($"An entry has the status {entry.Response?.Status ?? "none"}.");

    private static IEnumerable<string> ErrorsOf(OperationOutcome? outcome) => (outcome?.Issue ?? [])
        .Where(issue => issue.Severity is OperationOutcome.IssueSeverity.Error or OperationOutcome.IssueSeverity.Fatal)
        .Select(issue => issue.Diagnostics ?? issue.Details?.Text ?? $"{issue.CodeElement?.JsonValue}");
}
