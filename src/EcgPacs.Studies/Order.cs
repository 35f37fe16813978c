namespace EcgPacs.Studies;

/// <summary>What a report repeats of the order that it answers. Null means that the order did not say.</summary>
public sealed record Order
{
    public Patient Patient { get; init; } = new();

    public OrderNumber? PlacerNumber { get; init; }

    public OrderNumber? FillerNumber { get; init; }

    public string? AccessionNumber { get; init; }

    public string? StudyInstanceUid { get; init; }

    public string? RequestedProcedureId { get; init; }

    /// <summary>The ordered service. Its code and scheme are empty if the order gave only a text.</summary>
    public Sdk.Code? Service { get; init; }

    /// <summary>The name of the ordering provider, in DICOM's form.</summary>
    public string? OrderingProvider { get; init; }

    public string? Reason { get; init; }

    public ReturnedFields Returned { get; init; } = new();
}

/// <summary>An order number, which is unique only within the application that gave it.</summary>
public sealed record OrderNumber(string Value, string? Namespace = null);
