using EcgPacs.Hl7;
using static System.FormattableString;

namespace EcgPacs.Workflow.Orders;

/// <summary>Splits an order message into its requested procedures, and leaves out prior results.</summary>
internal static class OrderGroups
{
    public static List<OrderGroup> Of(Hl7Message message, ICollection<string> warnings)
    {
        var patients = message.All("PID").ToList();
        if (patients.Count > 1 && message.Type != "OMG")
        {
            throw new Hl7Exception(
                new(Hl7ErrorCode.SegmentSequence, "An order message is for one patient.", "PID") { Sequence = 2 });
        }

        if (message.Segments.FirstOrDefault(segment => segment.Name is "ORC" or "OBR" or "IPC")?.Name != "ORC")
        {
            const string Cause = "There is no ORC segment, or an OBR or IPC comes before the first.";
            throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, Cause, "ORC"));
        }

        var groups = new List<OrderGroup>();
        var sequence = 0;
        var isOfOtherPatient = false;
        foreach (var (index, segment) in message.Segments.Index())
        {
            // After another patient's PID, only the standard's grammar says whose an order is. That is too little.
            isOfOtherPatient = segment.Name == "PID" ? segment[3] != patients[0][3] : isOfOtherPatient;
            if (segment.Name != "ORC")
            {
                continue;
            }

            var following = message.Segments.Skip(index + 1).TakeWhile(next => next.Name != "ORC");
            var order = new OrderGroup(++sequence, [segment, .. following]);
            if (isOfOtherPatient || order.Control is "PR" or "RE" or "PA")
            {
                var what = isOfOtherPatient ? "follows another patient's PID" : "is a prior result or a parent order";
                warnings.Add(Invariant($"ORC {sequence} {what}, and was passed over."));
            }
            else
            {
                groups.AddRange(ByRequest(order, message.Type == "OMG", warnings).SelectMany(ByProcedure));
            }
        }

        return groups;
    }

    /// <summary>A group for each OBR, with the segments that follow it and those that all OBR share.</summary>
    private static List<OrderGroup> ByRequest(OrderGroup order, bool mayHavePriorResults, ICollection<string> warnings)
    {
        var shared = order.Segments.TakeWhile(segment => segment.Name is not ("OBR" or "PID")).ToList();
        var parts = new List<List<Hl7Segment>>();
        foreach (var segment in order.Segments.Skip(shared.Count))
        {
            if (segment.Name is "OBR" or "PID")
            {
                parts.Add([]);
            }

            parts[^1].Add(segment);
        }

        var requests = parts.TakeWhile((part, index) =>
            part[0].Name == "OBR" && (index == 0 || !mayHavePriorResults || !HasResults(part))).ToList();
        var prior = parts.Skip(requests.Count).SelectMany(part => part).ToList();
        if (prior.Exists(segment => segment.Name == "OBR"))
        {
            warnings.Add(Invariant($"An OBR of ORC {order.Sequence} is a prior result, and was passed over."));
        }

        // A ZDS may stand after the prior results.
        (requests.LastOrDefault() ?? shared).AddRange(prior.Where(segment => segment.Name == "ZDS"));
        return requests.Count == 0
            ? [order with { Segments = shared }]
            : requests.ConvertAll(own => order with { Segments = [.. own, .. shared], SharesOrc = requests.Count > 1 });
    }

    private static bool HasResults(List<Hl7Segment> request) =>
        !request[0][25].IsEmpty || request.Exists(segment => segment.Name == "OBX");

    /// <summary>The IPC segments of an OBR are the steps of one procedure, unless IPC-1 to IPC-3 differ.</summary>
    private static List<OrderGroup> ByProcedure(OrderGroup request)
    {
        var procedures = new List<List<Hl7Segment>>();
        foreach (var step in request.Segments.Where(segment => segment.Name == "IPC"))
        {
            if (procedures.FindLast(steps => !steps.Exists(other => NameOtherProcedures(step, other))) is { } same)
            {
                same.Add(step);
            }
            else
            {
                procedures.Add([step]);
            }
        }

        var others = request.Segments.Where(segment => segment.Name != "IPC");
        return procedures.Count <= 1
            ? [request]
            : procedures.ConvertAll(steps => request with { Segments = [.. others, .. steps] });
    }

    private static bool NameOtherProcedures(Hl7Segment one, Hl7Segment other) => Enumerable.Range(1, 3)
        .Any(field => one[field].Value is { } value && other[field].Value is { } otherValue && value != otherValue);
}
