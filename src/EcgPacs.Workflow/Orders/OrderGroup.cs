using System.Globalization;
using EcgPacs.Hl7;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Matching;
using static System.FormattableString;

namespace EcgPacs.Workflow.Orders;

/// <summary>One requested procedure of a message: its ORC, its OBR and the segments that belong to them.</summary>
/// <param name="Sequence">Which ORC of the message it is, from 1.</param>
internal sealed record OrderGroup(int Sequence, IReadOnlyList<Hl7Segment> Segments)
{
    /// <summary>Whether its ORC has further OBR segments, so that each OBR's own numbers count first.</summary>
    public bool SharesOrc { get; init; }

    public Hl7Field StepId => Field("OBR", 20);

    /// <summary>ORC-1, table 0119.</summary>
    public string? Control => Field("ORC", 1).Value?.ToUpperInvariant();

    /// <summary>Whether it places an order: a new one, a replacement, or a child of another.</summary>
    public bool IsNew => Control is "NW" or "SN" or "RO" or "CH";

    /// <summary>Whether it changes what was ordered, and not only the order's state.</summary>
    public bool IsChange => Control is "XO" or "XX" or "XR";

    /// <summary>ORC-5, table 0038.</summary>
    private string? Status => Field("ORC", 5).Value?.ToUpperInvariant();

    /// <summary>The state in which ORC-1 and ORC-5 leave an order.</summary>
    public OrderState ApplyTo(OrderState state)
    {
        OrderState? wanted = Control switch
        {
            "CA" or "OC" or "CR" or "DC" or "OD" or "DR" or "RP" or "RU" or "RQ" => OrderState.Cancelled,
            _ when Status is "CA" or "DC" or "RP" && Control != "RO" => OrderState.Cancelled,
            "HD" or "OH" or "HR" => OrderState.Closed,
            "RL" or "OE" or "OR" => OrderState.Open,
            _ when !IsNew && !IsChange && Control is not ("SC" or "NA" or "OK") => throw Refusal(
                Hl7ErrorCode.TableValueNotFound, 1, "ORC-1 is not an order control that is taken, such as NW or CA."),
            _ when Status is "CM" or "HD" => OrderState.Closed,
            _ => IsNew || Status is "SC" or "IP" ? OrderState.Open : null,
        };

        // Only a new order undoes a cancellation: a change that comes after one was overtaken on its way.
        return state == OrderState.Cancelled && !IsNew ? state : wanted ?? state;
    }

    /// <summary>An order as this group changes it: an empty field keeps a value, and "" deletes it.</summary>
    public Order ApplyTo(Order order, string accessionFields) => order with
    {
        PlacerNumber = Changed(order.PlacerNumber, Number, NumberPlaces(2)),
        FillerNumber = Changed(order.FillerNumber, Number, NumberPlaces(3)),
        AccessionNumber = ChangedText(order.AccessionNumber, Places(accessionFields)),
        StudyInstanceUid = ChangedText(order.StudyInstanceUid, ("IPC", 3), ("ZDS", 1)),
        RequestedProcedureId = ChangedText(order.RequestedProcedureId, ("IPC", 2), ("OBR", 19)),
        Service = Changed(
            order.Service,
            field => new Sdk.Code(field[1] ?? "", field[3] ?? "", field[2] ?? field[1] ?? ""),
            ("OBR", 4)),
        OrderingProvider = Changed(order.OrderingProvider, field => Hl7Name.Read(field, 2), ("ORC", 12), ("OBR", 16)),
        Reason = Changed(order.Reason, field => field[2] ?? field[1], ("OBR", 31), ("OBR", 13)),
        Returned = order.Returned with
        {
            OrderingProvider = Changed(
                order.Returned.OrderingProvider, field => field.ToString(), ("ORC", 12), ("OBR", 16)),
        },
    };

    public OrderDetails ApplyTo(OrderDetails details) => details with
    {
        Modality = Modalities.Spelt(ChangedText(details.Modality, ("OBR", 24))),
        Priority = Said(("TQ1", 9, 1), ("ORC", 7, 6), ("OBR", 27, 6)).DefaultIfEmpty(details.Priority).First(),
        Clinical = OrderObservations.Apply(Segments, details.Clinical),
    };

    /// <summary>When the test is to start, as this group changes it.</summary>
    public DateTime? ScheduledAt(DateTime? old) =>
        Said(("TQ1", 7, 1), ("ORC", 7, 4), ("OBR", 27, 4), ("OBR", 36, 1), ("OBR", 6, 1), ("OBR", 7, 1))
            .Select(text => (IsDeletion: text is null, Time: Hl7Time.Parse(text)))
            .Where(said => said.IsDeletion || said.Time is { HasDay: true })
            .Select(said => said.Time?.Clock).DefaultIfEmpty(old).First();

    public IEnumerable<string> Warnings() => Enumerable.Range(2, 2)
        .Where(number => !SharesOrc
            && Field("ORC", number).Value is { } one && Field("OBR", number).Value is { } other && one != other)
        .Select(number => Invariant($"ORC-{number} and OBR-{number} differ. ORC counts."));

    public Hl7Exception Refusal(Hl7ErrorCode code, int? field, string cause) =>
        new(new(code, cause, "ORC", field) { Sequence = Sequence });

    private static (string, int)[] Places(string fields) =>
    [
        .. fields.Split(',', StringSplitOptions.TrimEntries)
            .Select(field => (field[..3], int.Parse(field[4..], CultureInfo.InvariantCulture))),
    ];

    private static OrderNumber? Number(Hl7Field field) =>
        field.Value is { } value ? new(value, field[2] ?? field[3]) : null;

    private (string, int)[] NumberPlaces(int field) =>
        SharesOrc ? [("OBR", field), ("ORC", field)] : [("ORC", field), ("OBR", field)];

    /// <summary>The field in the first segment of this name that has it.</summary>
    private Hl7Field Field(string name, int number) => Segments
        .Where(segment => segment.Name == name).Select(segment => segment[number])
        .FirstOrDefault(field => !field.IsEmpty);

    /// <summary>The values in these places, and then a null if one of the places asks for a deletion.</summary>
    private IEnumerable<string?> Said(params (string Segment, int Number, int Component)[] places)
    {
        var parts = places.Select(place => Field(place.Segment, place.Number).Component(place.Component)).ToList();
        return parts.Select(part => part.Value).OfType<string?>()
            .Concat(parts.Where(part => part.IsDeletion).Select(_ => default(string)));
    }

    private string? ChangedText(string? old, params (string Segment, int Number)[] places) =>
        Changed(old, field => field.Value, places);

    private T? Changed<T>(T? old, Func<Hl7Field, T?> read, params (string Segment, int Number)[] places)
        where T : class
    {
        var fields = places.Select(place => Field(place.Segment, place.Number)).Where(field => !field.IsEmpty).ToList();
        return fields.Where(field => !field.IsDeletion).Select(read).FirstOrDefault(value => value is not null)
            ?? (fields.Any(field => field.IsDeletion) ? null : old);
    }
}
