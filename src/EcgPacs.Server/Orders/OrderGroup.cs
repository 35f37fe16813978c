using System.Globalization;
using EcgPacs.Hl7;
using EcgPacs.Studies;

namespace EcgPacs.Server;

/// <summary>One order of a message: an ORC and the segments that belong to it.</summary>
/// <param name="Sequence">Which ORC of the message it is, from 1.</param>
internal sealed record OrderGroup(int Sequence, IReadOnlyList<Hl7Segment> Segments)
{
    /// <summary>ORC-1, table 0119.</summary>
    public string? Control => Field("ORC", 1).Value?.ToUpperInvariant();

    /// <summary>ORC-5, table 0038.</summary>
    public string? Status => Field("ORC", 5).Value?.ToUpperInvariant();

    /// <summary>The orders of a message, without the prior results that may follow each.</summary>
    public static IEnumerable<OrderGroup> Of(Hl7Message message)
    {
        var groups = new List<(List<Hl7Segment> Segments, bool IsPrior)>();
        var (patients, isInPriorResult) = (0, false);
        foreach (var segment in message.Segments)
        {
            if (segment.Name == "PID" && ++patients > 1 && message.Type != "OMG")
            {
                throw new Hl7Exception(
                    new(Hl7ErrorCode.SegmentSequence, "An order message is for one patient.", "PID") { Sequence = 2 });
            }

            if (segment.Name == "ORC")
            {
                // After another patient's PID, only the standard's grammar says whose an order is. That is too little.
                groups.Add(([], segment[1].Value is "PR" or "RE" || !IsSameIdAsFirst(message, patients)));
                isInPriorResult = false;
            }

            if (groups is [.., var (current, _)])
            {
                isInPriorResult |= segment.Name == "PID"
                    || (segment.Name == "OBR" && current.Any(earlier => earlier.Name == "OBR"));
                if (!isInPriorResult || segment.Name == "ZDS")
                {
                    current.Add(segment);
                }
            }
        }

        return groups.Count == 0
            ? throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, "There is no ORC segment.", "ORC"))
            : groups.Select((group, index) => (group, index)).Where(item => !item.group.IsPrior)
                .Select(item => new OrderGroup(item.index + 1, item.group.Segments));
    }

    /// <summary>An order as this group changes it: an empty field keeps a value, and "" deletes it.</summary>
    public Order ApplyTo(Order order, string accessionFields) => order with
    {
        PlacerNumber = Changed(order.PlacerNumber, Number, ("ORC", 2), ("OBR", 2)),
        FillerNumber = Changed(order.FillerNumber, Number, ("ORC", 3), ("OBR", 3)),
        AccessionNumber =
            ChangedText(order.AccessionNumber, [.. accessionFields.Split(',', StringSplitOptions.TrimEntries)
            .Select(field => (field[..3], int.Parse(field[4..], CultureInfo.InvariantCulture)))]),
        StudyInstanceUid = ChangedText(order.StudyInstanceUid, ("IPC", 3), ("ZDS", 1)),
        RequestedProcedureId = ChangedText(order.RequestedProcedureId, ("IPC", 2), ("OBR", 19)),
        Service = Changed(
            order.Service,
            field => new Sdk.Code(field[1] ?? "", field[3] ?? "", field[2] ?? field[1] ?? ""),
            ("OBR", 4)),
        OrderingProvider = Changed(order.OrderingProvider, field => Hl7Name.Read(field, 2), ("ORC", 12), ("OBR", 16)),
        Reason = Changed(order.Reason, field => field[2] ?? field[1], ("OBR", 31), ("OBR", 13)),
    };

    public OrderDetails ApplyTo(OrderDetails details) => details with
    {
        // EC is HL7's name for the electrocardiac section.
        Modality = ChangedText(details.Modality, ("IPC", 5), ("OBR", 24)) is var modality && modality == "EC"
            ? "ECG"
            : modality,
        StepId = ChangedText(details.StepId, ("IPC", 4), ("OBR", 20)),
        StationTitle = ChangedText(details.StationTitle, ("IPC", 9)),
        Priority = Field("TQ1", 9).Value ?? Field("ORC", 7)[6] ?? Field("OBR", 27)[6] ?? details.Priority,
        Clinical = OrderObservations.Read(Segments).FilledFrom(details.Clinical),
    };

    /// <summary>When the test is to start; null if the group does not say.</summary>
    public DateTime? ScheduledAt() =>
        new[]
        {
            Field("TQ1", 7).Value,
            Field("ORC", 7)[4],
            Field("OBR", 27)[4],
            Field("OBR", 36).Value,
            Field("OBR", 6).Value,
            Field("OBR", 7).Value,
        }
            .Select(Hl7Time.Parse).FirstOrDefault(time => time is { HasDay: true })?.Clock;

    public IEnumerable<string> Warnings() => Enumerable.Range(2, 2)
        .Where(number =>
            Field("ORC", number).Value is { } one && Field("OBR", number).Value is { } other && one != other)
        .Select(number => FormattableString.Invariant($"ORC-{number} and OBR-{number} differ. ORC counts."));

    private static bool IsSameIdAsFirst(Hl7Message message, int patients) =>
        patients < 2 || message.All("PID").ElementAt(patients - 1)[3] == message.Find("PID")![3];

    private static OrderNumber? Number(Hl7Field field) =>
        field.Value is { } value ? new(value, field[2] ?? field[3]) : null;

    private Hl7Segment? Find(string name) => Segments.FirstOrDefault(segment => segment.Name == name);

    private Hl7Field Field(string segment, int number) => Find(segment)?[number] ?? default(Hl7Field);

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
