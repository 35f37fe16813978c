using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Workflow.Orders;
using EcgPacs.Workflow.Patients;

namespace EcgPacs.Workflow.Intake;

/// <param name="warnings">Takes a sentence for each thing that is passed over.</param>
internal delegate Task MessageChange(Records records, Hl7Message message, string sender, List<string> warnings);

/// <summary>What each kind of HL7 message does.</summary>
internal sealed class MessageChanges(OrderUpdates orders, PatientUpdates patients, VisitUpdates visits)
{
    /// <summary>Null for a message that does not concern us. A refusal would stall its sender's queue.</summary>
    /// <exception cref="Hl7Exception">It has no type, or is an order of a kind that is not understood.</exception>
    public MessageChange? For(Hl7Message message) => (message.Type, message.Event) switch
    {
        ("ORM", "O01" or null) or ("OMG", "O19") or ("OMI", "O23") => orders.ApplyAsync,
        ("ADT", "A01" or "A04" or "A05" or "A08" or "A28" or "A31") => patients.UpdateAsync,
        ("ADT", "A18" or "A30" or "A34" or "A39" or "A40" or "A46" or "A47") => patients.MergeAsync,
        ("ADT", "A35" or "A41" or "A42" or "A49" or "A50") => visits.RenumberAsync,
        ("ADT", "A36") => MergeWithAccountAsync,
        ("ORM" or "OMG" or "OMI", _) =>
            throw Refusal(Hl7ErrorCode.UnsupportedEvent, "Of orders, ORM O01, OMG O19 and OMI O23 are taken."),
        ("ADT", null) => throw Refusal(Hl7ErrorCode.UnsupportedEvent, "Neither MSH-9 nor EVN-1 names the event."),
        (null, _) => throw Refusal(Hl7ErrorCode.UnsupportedMessageType, "MSH-9 names no type."),
        _ => null,
    };

    private static Hl7Exception Refusal(Hl7ErrorCode code, string cause) => new(new(code, cause, "MSH", 9));

    private async Task MergeWithAccountAsync(Records records, Hl7Message message, string sender, List<string> warnings)
    {
        await patients.MergeAsync(records, message, sender, warnings);
        await visits.RenumberAsync(records, message, sender, warnings);
    }
}
