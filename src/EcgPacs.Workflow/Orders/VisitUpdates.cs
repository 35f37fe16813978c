using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Patients;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Orders;

/// <summary>Follows a patient's accounts and visits to their new numbers. No patient is merged by this.</summary>
internal sealed class VisitUpdates(ServiceSettings settings, StudyReview review)
{
    /// <summary>PID-18 stands for the account in MRG-3, and PV1-19 for the visit in MRG-5.</summary>
    public async Task RenumberAsync(Records records, Hl7Message message, string actor, List<string> warnings)
    {
        if (message.Find("MRG") is null)
        {
            throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, "There is no MRG segment.", "MRG"));
        }

        foreach (var (index, merge) in message.Segments.Index().Where(pair => pair.Item.Name == "MRG"))
        {
            var pid = message.Segments.Take(index).LastOrDefault(segment => segment.Name == "PID");
            var patient = new PatientSegment(pid, settings.Orders.PatientIdIssuer, warnings);
            var visit = message.Segments.Skip(index + 1).TakeWhile(segment => segment.Name is not ("PID" or "MRG"))
                .FirstOrDefault(segment => segment.Name == "PV1") ?? new("PV1");
            var key = await KnownPatients.SurvivorAsync(records, patient.Key);
            var orders = await records.Orders.Where(order => order.PatientId == key.Id).ToListAsync();
            foreach (var order in orders.Where(order => key.Matches(PatientKey.Of(order.Content.Patient))))
            {
                var given = order.Content.Returned;
                var renumbered = given with
                {
                    AccountNumber = Renumbered(given.AccountNumber, merge[3], patient.AccountNumber),
                    VisitNumber = Renumbered(given.VisitNumber, merge[5], visit[19]),
                };
                order.Set(order.Content with { Returned = renumbered }, records.Now);
                await review.ReviewAsync(records, study => study.OrderId == order.Id);
            }

            records.Audit(actor, AuditAction.PatientUpdated, null, key.ToString());
        }
    }

    private static string? Renumbered(string? known, Hl7Field retired, Hl7Field surviving) =>
        surviving.Value is not null && retired.Value is { } number && Hl7Field.Parse(known).Value == number
            ? surviving.ToString()
            : known;
}
