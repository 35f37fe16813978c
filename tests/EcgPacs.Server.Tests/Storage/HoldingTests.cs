using EcgPacs.Sdk;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Deliveries;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>Each message follows from what its peer has acknowledged.</summary>
public sealed class HoldingTests : Hospital
{
    [Fact]
    public async Task A_peer_that_rejected_the_final_result_gets_its_amendment_as_final_and_as_a_new_document()
    {
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SignAsync();
        Array.ForEach<StrictPeer>([Chart, Chart, Pacs, Pacs], peer => peer.Mishaps.Enqueue(Mishap.Rejection));
        await DeliverAsync();

        await SignAsync();
        await DeliverAsync();

        Assert.Equal(["P1 F"], Chart.Story);
        Assert.Equal(["T02"], Chart.DocumentEvents);
        Assert.Equal(["P1 F", "P1 C"], Portal.Story);
        Assert.Equal(2, Pacs.Reports.Count);
    }

    [Fact]
    public async Task A_message_whose_answer_was_lost_is_repeated_before_the_next_is_made()
    {
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SignAsync();
        Chart.Mishaps.Enqueue(Mishap.LostAnswer);
        await DeliverAsync();

        await MergeAsync("P1", "P2");
        await AnalyseAsync();
        await SignAsync();
        await DeliverAsync();

        Assert.Equal(["P1 F", "P2 C"], Chart.Story);
    }

    [Theory]
    [InlineData("name", "P1 F")]
    [InlineData("merge", "P2 F")]
    [InlineData("order", "P1 F")]
    public async Task A_signed_result_reaches_a_peer_that_was_down_during_a_change(string change, string told)
    {
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SignAsync();
        Chart.IsDown = true;
        await DeliverAsync();

        await (change switch
        {
            "name" => SendAsync(Message("ADT^A08", Pid(name: "Sample^Married"))),
            "merge" => MergeAsync("P1", "P2"),
            _ => OrderAsync(1, "P1"),
        });
        Chart.IsDown = false;
        await DeliverAsync();

        Assert.Equal([told], Chart.Story);
        Assert.Equal(["T02"], Chart.DocumentEvents);
    }

    [Fact]
    public async Task A_rejected_signed_result_can_be_retried_after_an_update_of_the_patient()
    {
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SignAsync();
        Portal.Mishaps.Enqueue(Mishap.Rejection);
        await DeliverAsync();

        await SendAsync(Message("ADT^A08", Pid(name: "Sample^Married")));
        var parked = Assert.Single(await AllAsync<Delivery>(), one => one.State == DeliveryState.Parked);
        await Get<DeliveryActions>().RetryAsync(parked.Id, "nurse");
        await DeliverAsync();

        Assert.Equal(["P1 F"], Portal.Story);
    }

    [Fact]
    public async Task A_signed_result_that_a_cancellation_stops_needs_attention()
    {
        await OrderAsync(1, "P1");
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SignAsync();

        await OrderAsync(1, "P1", control: "CA");
        await DeliverAsync();

        Assert.Empty(Chart.Story);
        var study = await StudyAsync();
        Assert.Equal(StudyState.ChangedSinceSigned, study.State);
        Assert.Contains("changed-since-signed", StudySearch.Stuck.Split(','));
        Assert.Contains("before every peer had the signed report", study.Reason);
    }

    [Theory]
    [InlineData(false, new[] { "P1 F", "P1 O1 C" })]
    [InlineData(true, new[] { "P1 F", "P1 W", "P1 O1 F" })]
    public async Task A_late_order_leaves_one_final_result_at_every_moment(bool hasFiller, string[] story)
    {
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SignAsync();
        await DeliverAsync();
        await OrderAsync(1, "P1", hasFiller);
        await DeliverAsync();
        Assert.True(Assert.Single(Chart.Results).Value.IsFinal);

        await SignAsync();
        await DeliverAsync();

        Assert.Equal(story, Chart.Story);
        Assert.Equal(hasFiller, Assert.Single(Chart.Results).Key == "FO1");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_run_of_corrections_is_one_message_or_none_if_a_signature_follows(bool isSigned)
    {
        await StoreAsync(Ecg());
        await DeliverAsync();
        foreach (var peakSeconds in new[] { 300, 310, 320 })
        {
            await CorrectAsync(peakSeconds);
            await DeliverAsync();
        }

        Assert.Equal(["P1 P"], Chart.Story);
        await (isSigned ? SignAsync() : Task.CompletedTask);
        Clock.Advance(TimeSpan.FromSeconds(Settings.Delivery.CorrectionQuietSeconds));
        await DeliverAsync();

        Assert.Equal(["P1 P", isSigned ? "P1 F" : "P1 P"], Chart.Story);
        Assert.Equal(isSigned ? ["P1 F"] : [], Portal.Story);
        Assert.Equal(4, Pacs.Reports.Count);
    }

    [Fact]
    public async Task A_correction_that_makes_the_test_critical_does_not_wait()
    {
        await StoreAsync(Ecg());
        await DeliverAsync();
        Finds(new("danger", "Danger", "present", "Sample danger.") { Severity = Severity.Critical });

        await CorrectAsync(300);
        await DeliverAsync();

        Assert.Equal("AA", Assert.Single(Chart.Results).Value.Message.Find("OBX")![8].Value);
    }

    [Fact]
    public async Task After_a_correction_the_worklist_has_the_signed_conclusion_and_the_new_one_beside_it()
    {
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SignAsync();
        Finds(new("ischemia", "Ischemia", Verdicts.Positive, "Sample.") { Code = Codes.EcgFinding });

        await CorrectAsync(300);
        Assert.Equal(Verdicts.Negative, (await StudyAsync()).Conclusion);
        await AnalyseAsync();

        var study = await StudyAsync();
        Assert.Equal(
            (StudyState.ChangedSinceSigned, Verdicts.Negative, Verdicts.Positive),
            (study.State, study.Conclusion, study.UnsignedConclusion));
    }

    private void Finds(Finding finding)
    {
        var plugin = new PluginDescription("sample", "Sample", "1.0.0", "Sample") { IsInvestigational = false };
        var found = new AnalysisResult { Summary = "Sample.", Findings = [finding] };
        Analysis = _ => Task.FromResult(
            Exercise with { Analyses = [new(plugin, AnalysisStatus.Completed) { Result = found }] });
    }
}
