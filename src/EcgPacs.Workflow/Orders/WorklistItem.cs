using EcgPacs.Dicom;
using EcgPacs.Hl7;
using EcgPacs.Sdk;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Matching;
using static System.FormattableString;

namespace EcgPacs.Workflow.Orders;

/// <summary>One step of a procedure, as a device sees it.</summary>
/// <param name="Index">Which of the procedure's steps it is, from 0.</param>
internal sealed record WorklistItem(StoredOrder Order, ScheduledStep Step, int Index)
{
    /// <summary>An item that has every attribute that any item has.</summary>
    public static DicomDataset WithEveryKey { get; } = FullItem();

    /// <summary>A device needs both IDs, so the row's number stands in for one that the order did not give.</summary>
    public string ProcedureId => Order.Content.RequestedProcedureId ?? Invariant($"{Order.Id}");

    public string StepId => Step.Id ?? (Index == 0 ? Invariant($"{Order.Id}") : Invariant($"{Order.Id}-{Index + 1}"));

    public string Modality => Modalities.Of(Order, Step);

    public static IEnumerable<WorklistItem> AllOf(StoredOrder order) =>
        order.Steps().Select((step, index) => new WorklistItem(order, step, index));

    /// <summary>A step that names no station may be done at the one that asks, and one with no time now.</summary>
    public DicomDataset ToDataset(string askingStation, DateTime now)
    {
        var order = Order.Content;
        var details = Order.Details;
        var priority = details.Priority switch { "S" => "STAT", "A" => "HIGH", "R" => "ROUTINE", _ => null };
        var item = new DicomDataset
        {
            { Tags.AccessionNumber, order.AccessionNumber },
            { Tags.StudyInstanceUID, order.StudyInstanceUid },
            { Tags.RequestedProcedureID, ProcedureId },
            { Tags.PlacerOrderNumberImagingServiceRequest, order.PlacerNumber?.Value },
            { Tags.FillerOrderNumberImagingServiceRequest, order.FillerNumber?.Value },
            { Tags.RequestedProcedurePriority, priority },
            { Tags.PatientWeight, details.Clinical.WeightKg },
            { Tags.PatientSize, details.Clinical.HeightCm / 100 },
            { Tags.ScheduledProcedureStepSequence, StepItem(askingStation, now) },
            Tags.RequestedProcedureCodeSequence,
        };
        AddPatient(item, order.Patient);
        AddVisit(item, order.Returned);
        item.AddShortened(Tags.RequestingPhysician, order.OrderingProvider);
        item.AddShortened(Tags.RequestedProcedureDescription, order.Service?.Meaning);
        item.AddShortened(Tags.ReasonForTheRequestedProcedure, order.Reason);
        if (order.Service is { Value.Length: > 0, Scheme.Length: > 0 } service)
        {
            item.Add(
                Tags.RequestedProcedureCodeSequence, new DicomCode(service.Value, service.Scheme, service.Meaning));
        }

        return item;
    }

    private static DicomDataset FullItem()
    {
        var order = new StoredOrder { Sender = "" };
        order.Set(new() { Service = new("C", "S", "M"), Returned = new() { VisitNumber = "V^^^I" } }, default);
        return AllOf(order).Single().ToDataset("", default);
    }

    private static void AddPatient(DicomDataset item, Patient patient)
    {
        item.Add(Tags.PatientID, patient.Id);
        item.Add(Tags.IssuerOfPatientID, patient.Issuer);
        item.AddShortened(Tags.PatientName, patient.Name);
        item.Add(Tags.PatientBirthDate, patient.BirthDate);
        item.Add(Tags.PatientSex, patient.Sex switch { Sex.Female => "F", Sex.Male => "M", _ => null });
    }

    /// <summary>Where an EHR has no visit numbers, the account stands for the admission.</summary>
    private static void AddVisit(DicomDataset item, ReturnedFields given)
    {
        var admission = Hl7Field.Parse(given.VisitNumber ?? given.AccountNumber);
        var location = Hl7Field.Parse(given.Location);
        item.Add(Tags.AdmissionID, admission.Value);
        item.Add(Tags.IssuerOfAdmissionIDSequence);
        if (admission[4] is { } issuer)
        {
            item.Add(Tags.IssuerOfAdmissionIDSequence, new DicomDataset { { Tags.LocalNamespaceEntityID, issuer } });
        }

        item.AddShortened(
            Tags.ReferringPhysicianName, Hl7Name.Read(Hl7Field.Parse(given.ReferringDoctor), familyComponent: 2));
        item.AddShortened(Tags.CurrentPatientLocation, $"{location[1]} {location[2]} {location[3]}".Trim());
    }

    private DicomDataset StepItem(string askingStation, DateTime now)
    {
        var step = new DicomDataset
        {
            { Tags.Modality, Modality },
            { Tags.ScheduledStationAETitle, Step.Stations.DefaultIfEmpty(askingStation) },
            { Tags.ScheduledProcedureStepStartDate, Step.Start ?? now },
            { Tags.ScheduledProcedureStepStartTime, Step.Start ?? now },
            { Tags.ScheduledProcedureStepID, StepId },
            { Tags.ScheduledProcedureStepStatus, Step.Status == StepStatus.Started ? "STARTED" : "SCHEDULED" },
        };
        step.AddShortened(Tags.ScheduledProcedureStepDescription, Order.Content.Service?.Meaning);
        return step;
    }
}
