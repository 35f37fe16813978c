using System.Diagnostics.Metrics;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Telemetry;
using EcgPacs.Workflow.Upkeep;
using Microsoft.Extensions.DependencyInjection;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

public sealed class DeliveryTests : Site
{
    [Fact]
    public async Task Retries_the_same_bytes_with_growing_pauses_for_as_long_as_the_peer_fails()
    {
        Settings.Delivery.MaxRefusals = 2;
        await StoreAsync(Ecg());
        await AnalyseAsync();

        foreach (var seconds in new[] { 1, 2, 4, 8, 16, 30, 30 })
        {
            Ehr.NextOutcomes.Enqueue(Outcome.Unavailable);
            Assert.Equal(Outcome.Unavailable, await SendNextAsync());
            Clock.Advance(TimeSpan.FromSeconds(seconds - 0.1));
            Assert.Null(await SendNextAsync());
            Clock.Advance(TimeSpan.FromSeconds(0.1));
        }

        Assert.Equal(Outcome.Accepted, await SendNextAsync());
        Assert.Single(Ehr.Offered.Select(message => message.ToString()).Distinct());
    }

    [Fact]
    public async Task Keeps_the_order_within_a_study_and_lets_other_studies_pass()
    {
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await Get<ReportActions>().SignAsync(await SeenAsync(), SampleSignature);
        await Get<ReportActions>().SignAsync(await SeenAsync(), SampleSignature);
        Ehr.NextOutcomes.Enqueue(Outcome.Refused);
        await StoreAsync(Ecg(patientId: "P2", study: "1.9"));
        await WorkAsync();
        Assert.Equal(["P2"], Ehr.Results);

        await Get<Database>().StepAsync(DeliveryQueue.MakeAllDueAsync);
        await SendNextAsync();
        await SendNextAsync();

        Assert.Equal(["F", "C"], Ehr.Accepted.Skip(1).Select(result => result.Find("OBR")![25].Value));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Parks_what_a_peer_rejects_or_keeps_refusing_until_a_person_retries(bool isRejected)
    {
        Settings.Delivery.MaxRefusals = 2;
        Array.ForEach<Outcome>(
            isRejected ? [Outcome.Rejected] : [Outcome.Refused, Outcome.Refused], Ehr.NextOutcomes.Enqueue);
        await StoreAsync(Ecg());
        await WorkAsync();
        await WorkAsync();
        await WorkAsync();
        var parked = Assert.Single(await AllAsync<Delivery>());
        Assert.Equal((DeliveryState.Parked, "Unknown patient"), (parked.State, parked.Remark));

        await Get<DeliveryActions>().RetryAsync(parked.Id, "nurse");
        await WorkAsync();
        await Get<DeliveryActions>().ResendAsync(parked.Id, "nurse");
        await WorkAsync();

        Assert.Equal([parked.Identifier, parked.Identifier], Ehr.Accepted.Select(result => result.ControlId));
        await AssertAuditedAsync(AuditAction.DeliveryRetried);
        await AssertAuditedAsync(AuditAction.DeliveryResent);
    }

    [Fact]
    public async Task Never_resends_to_a_retired_patient_id_or_over_a_later_version()
    {
        await StoreAsync(Ecg());
        await WorkAsync();
        var sent = (await AllAsync<Delivery>())[0].Id;

        await SendAsync(Merge("P1", "P2"));
        Assert.Contains(
            "patient",
            (await Assert.ThrowsAsync<RefusedException>(() =>
                Get<DeliveryActions>().ResendAsync(sent, "nurse"))).Message);

        await StoreAsync(Ecg(2));
        await AnalyseAsync();
        Assert.Contains(
            "later version",
            (await Assert.ThrowsAsync<RefusedException>(() =>
                Get<DeliveryActions>().ResendAsync(sent, "nurse"))).Message);
    }

    [Fact]
    public async Task Two_nodes_never_send_one_delivery_at_once()
    {
        await using var other = NewNode();
        var sameEhr = new FakePeer("ehr");
        await StoreAsync(Ecg());
        Ehr.WhileSending = () => other.GetRequiredService<DeliveryQueue>().SendNextAsync(sameEhr, Cancellation);

        await WorkAsync();

        Assert.Equal((1, 0), (Ehr.Offered.Count, sameEhr.Offered.Count));
    }

    [Fact]
    public async Task Shows_a_peer_that_is_down_and_the_depth_and_age_of_its_queue()
    {
        Ehr.IsDown = true;
        await StoreAsync(Ecg());
        await WorkAsync();
        Clock.Advance(TimeSpan.FromSeconds(90));
        await Get<ServiceMetrics>().RefreshAsync();

        var values = new Dictionary<string, double>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == Get<IMeterFactory>())
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>((instrument, value, _, _) => values[instrument.Name] = value);
        listener.Start();
        listener.RecordObservableInstruments();

        Assert.Equal(
            (1, 0, 90),
            (values["ecgpacs.delivery.pending"], values["ecgpacs.delivery.parked"], values["ecgpacs.delivery.age"]));
        Assert.Equal("Connection refused", Assert.Single(await AllAsync<PeerStatus>()).Failure);
    }

    [Fact]
    public async Task Retention_removes_only_what_is_finished()
    {
        (Settings.Retention.StudyDays, Ehr.IsDown) = (30, true);
        await SendAsync(Order());
        await SendAsync(Order(placer: "O2", accession: "NEVER DONE"));
        await SendAsync(Merge("P8", "P9"));
        await StoreAsync(Ecg());
        await StoreAsync(Ecg(patientId: "", study: "1.9", accession: ""));
        await WorkAsync();
        var study = await StudyAsync();

        await SweepAfterAsync(days: 400);
        Assert.Equal((2, 1), ((await AllAsync<StoredStudy>()).Count, (await AllAsync<StoredOrder>()).Count));
        Assert.Empty(await AllAsync<ReceivedMessage>());
        Assert.Equal("P8", Assert.Single(await AllAsync<KnownPatient>()).PatientId);

        await Get<DeliveryActions>().DiscardAsync(study.Deliveries[0].Id, "nurse");
        await SweepAfterAsync(days: 29);
        Assert.True(Directory.Exists(Get<DataFolder>()[study.Folder]));

        await SweepAfterAsync(days: 2);
        Assert.Equal(StudyState.Held, Assert.Single(await AllAsync<StoredStudy>()).State);
        Assert.False(Directory.Exists(Get<DataFolder>()[study.Folder]));
        await AssertAuditedAsync(AuditAction.StudyRemoved, AuditEvent.Service);
    }

    private Task SweepAfterAsync(int days)
    {
        Clock.Advance(TimeSpan.FromDays(days));
        return Get<Retention>().SweepAsync(Cancellation);
    }
}
