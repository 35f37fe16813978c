using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web.Operation;

/// <summary>One object or message for one peer.</summary>
/// <param name="Identifier">The SOP Instance UID, the control ID, or the name of the folder.</param>
/// <param name="Remark">What the peer last said, or why it was not sent.</param>
internal sealed record DeliveryRow(
    long Id, long? StudyId, int? Version, string Peer, DeliveryKind Kind, string Identifier, DeliveryState State,
    DateTime QueuedAt, DateTime? EndedAt, int Attempts, string? Remark)
{
    /// <summary>Whom its version was made for. Null for an acknowledgement.</summary>
    public Patient? Patient { get; init; }

    public string? AccessionNumber { get; init; }

    /// <summary>The filler number of its version.</summary>
    public string? ResultNumber { get; init; }

    /// <summary>Why it takes a report back; null if it does not.</summary>
    public string? RetractionReason { get; init; }

    public static DeliveryRow Of(Delivery delivery) => Of(delivery, delivery.Version);

    public static DeliveryRow Of(Delivery delivery, ReportVersion? version) => new(
        delivery.Id, delivery.StudyId, version?.Number, delivery.Peer, delivery.Kind, delivery.Identifier,
        delivery.State, delivery.QueuedAt, delivery.EndedAt, delivery.Attempts, delivery.Remark)
    {
        Patient = version?.Addressee.Patient,
        AccessionNumber = version?.Addressee.Order?.AccessionNumber,
        ResultNumber = version?.ResultNumber?.Value,
        RetractionReason = delivery.IsRetraction() ? version?.Retraction?.Reason : null,
    };

    public bool IsOpen() => State is DeliveryState.Pending or DeliveryState.Parked;
}

/// <summary>Which deliveries to list. What is left out does not narrow the list.</summary>
/// <param name="Search">Words that must all occur in a patient or an accession number that the study has had.</param>
/// <param name="Retraction">True for retractions alone, and false for all others.</param>
internal sealed record DeliveryFilter(
    [FromQuery(Name = "state")] string? State = null,
    [FromQuery(Name = "peer")] string? Peer = null,
    [FromQuery(Name = "search")] string? Search = null,
    [FromQuery(Name = "retraction")] bool? Retraction = null,
    [FromQuery(Name = "before")] long? Before = null);

/// <summary>An HL7 message that came in.</summary>
/// <param name="Refusal">Why it was refused; null if it was applied.</param>
internal sealed record MessageRow(
    long Id, DateTime ReceivedAt, string Source, string? Type, string? ControlId, string? Refusal, string? Warnings);

/// <summary>A row with its HL7 message and the acknowledgement, if it has them.</summary>
internal sealed record Exchange<T>(T Summary, string? Message, string? Acknowledgement);
