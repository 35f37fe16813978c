using EcgPacs.Server.Web.Operation;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

public sealed class TrafficTests : Hospital
{
    private Traffic Traffic => new(Settings, Get<Database>(), Get<DataFolder>());

    [Theory]
    [InlineData("p2", 3)]
    [InlineData("P9", 3)]
    [InlineData("P1", 1)]
    [InlineData("a2 sample", 1)]
    [InlineData("A7", 0)]
    public async Task A_message_is_found_by_its_accession_number_and_every_id_of_its_patient(string search, int count)
    {
        await OrderAsync(1, "P1");
        await OrderAsync(2, "P2");
        await MergeAsync("P2", "P9");
        await SendAsync(Message("ADT^A08", Pid("P9")));

        Assert.Equal(count, (await Traffic.MessagesAsync(null, null, search, null)).Items.Count);
    }

    [Theory]
    [InlineData("P1")]
    [InlineData("A1")]
    [InlineData("P2")]
    [InlineData("A2")]
    [InlineData("P9")]
    public async Task A_delivery_is_found_by_every_patient_and_accession_number_that_its_study_has_had(string search)
    {
        await OrderAsync(1, "P1");
        await OrderAsync(2, "P2");
        await StoreAsync(Ecg());
        await StoreAsync(Ecg(patientId: "P3", study: "1.9", accession: "A3"));
        await DeliverAsync();
        await AssignAsync("P2");
        await AttachAsync("O2");
        await MergeAsync("P2", "P9");
        await DeliverAsync();

        var found = await Traffic.DeliveriesAsync(new(Search: search));

        Assert.Equal(
            (await StudyAsync()).Deliveries.Select(one => one.Id).Order(), found.Items.Select(one => one.Id).Order());
    }

    [Fact]
    public async Task Many_are_retried_or_discarded_at_once_and_a_retraction_is_left()
    {
        await StoreAsync(Ecg());
        await StoreAsync(Ecg(patientId: "P2", study: "1.9", accession: ""));
        Enumerable.Range(0, 4).ToList().ForEach(_ => Chart.Mishaps.Enqueue(Mishap.Rejection));
        await DeliverAsync();

        var retried = await Get<DeliveryActions>().RetryAsync(await OpenAsync(), "nurse");
        await DeliverAsync();
        Assert.Equal((4, 2), (retried.Done, Chart.Results.Count));

        await WithdrawAsync();
        await SignAsync("1.9");
        var discarded = await Get<DeliveryActions>().DiscardAsync(await OpenAsync(), "nurse");

        Assert.Equal((2, 2), (discarded.Done, discarded.Refused.Count));
        await AssertAuditedAsync(AuditAction.DeliveryWithdrawn);

        Task<List<long>> OpenAsync() => Traffic.OpenIdsAsync(new(Peer: Chart.Name), long.MaxValue);
    }
}
