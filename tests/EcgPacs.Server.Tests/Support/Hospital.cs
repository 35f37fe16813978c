using EcgPacs.Dicom;
using EcgPacs.Reports;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Orders;
using EcgPacs.Workflow.Patients;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>A site with three strict peers, and the actions of its staff.</summary>
public abstract class Hospital : Site
{
    protected Hospital()
    {
        Settings.Ehrs =
        [
            new() { Name = Chart.Name, Host = "127.0.0.1", Results = { Pdf = PdfDelivery.Document } },
            new() { Name = Portal.Name, Host = "127.0.0.1", Send = SendPolicy.Signed },
        ];
        Settings.Archives = [new() { Name = Pacs.Name, Host = "127.0.0.1", AeTitle = "PACS" }];
    }

    /// <summary>It gets every version, with the PDF as a document.</summary>
    internal StrictEhr Chart { get; } = new("chart");

    /// <summary>It gets only what is signed.</summary>
    internal StrictEhr Portal { get; } = new("portal");

    internal StrictArchive Pacs { get; } = new("pacs");

    internal StrictPeer[] Peers => [Chart, Portal, Pacs];

    /// <param name="number">From it come the placer number O1 and the accession number A1.</param>
    internal Task OrderAsync(int number, string patient, bool hasFiller = false, string control = "NW")
    {
        var placer = FormattableString.Invariant($"O{number}");
        var numbers = hasFiller ? $"{placer}|F{placer}" : placer;
        return SendAsync(Order(control, Pid(patient), numbers, $"A{placer[1..]}"));
    }

    internal Task MergeAsync(string retired, string surviving)
    {
        Array.ForEach(Peers, peer => peer.Merge(retired, surviving));
        return SendAsync(Merge(retired, surviving));
    }

    /// <summary>Does all that is due after a minute.</summary>
    internal async Task DeliverAsync()
    {
        await AnalyseAsync();
        foreach (var peer in Peers)
        {
            while (await Get<DeliveryQueue>().SendNextAsync(peer, Cancellation) is not (null or Outcome.Unavailable))
            {
            }
        }
    }

    internal async Task SignAsync(string uid = StudyUid, string words = "") => await Get<ReportActions>()
        .SignAsync(await SeenAsync(uid), SampleSignature with { Interpretation = words });

    internal async Task CorrectAsync(double peakSeconds, string uid = StudyUid) =>
        await Get<AnalysisActions>().AnalyseAgainAsync(await SeenAsync(uid), new() { PeakSeconds = peakSeconds });

    internal async Task AssignAsync(string patient, string uid = StudyUid) =>
        await Get<PatientActions>().AssignPatientAsync(await SeenAsync(uid), new() { Id = patient }, "Asked the ward");

    /// <param name="placer">Null releases the study without an order.</param>
    internal async Task AttachAsync(string? placer, string uid = StudyUid)
    {
        var order = (await AllAsync<StoredOrder>()).Find(order => order.PlacerNumber == placer);
        await (order is null
            ? Get<OrderActions>().ReleaseWithoutOrderAsync(await SeenAsync(uid))
            : Get<OrderActions>().AttachOrderAsync(await SeenAsync(uid), order.Id));
    }

    internal async Task WithdrawAsync(string uid = StudyUid) =>
        await Get<ReportActions>().WithdrawAsync(await SeenAsync(uid), "Sample reason");

    internal async Task SettleAsync(string uid, SecondTestRole role) =>
        await Get<SecondTestActions>().SettleAsync(await SeenAsync(uid), role);

    internal static string? TitleOf(DicomDataset note) => note.GetCode(Tags.ConceptNameCodeSequence)?.Value;
}
