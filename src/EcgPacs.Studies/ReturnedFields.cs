namespace EcgPacs.Studies;

/// <summary>
/// The fields of an order by which the EHR files its result. Each is kept as it stood in the HL7 message, with the
/// standard separators, so that it goes back whole. Null means that the order did not give it.
/// </summary>
public sealed record ReturnedFields
{
    /// <summary>The patient's main identifier in PID-3, with its authority and its type code.</summary>
    public string? PatientId { get; init; }

    /// <summary>PID-18.</summary>
    public string? AccountNumber { get; init; }

    /// <summary>PV1-2.</summary>
    public string? PatientClass { get; init; }

    /// <summary>PV1-3.</summary>
    public string? Location { get; init; }

    /// <summary>PV1-7.</summary>
    public string? AttendingDoctor { get; init; }

    /// <summary>PV1-8.</summary>
    public string? ReferringDoctor { get; init; }

    /// <summary>PV1-19.</summary>
    public string? VisitNumber { get; init; }

    /// <summary>ORC-12 or OBR-16, with the provider's ID.</summary>
    public string? OrderingProvider { get; init; }
}
