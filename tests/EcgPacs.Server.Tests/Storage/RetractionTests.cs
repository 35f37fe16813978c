using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Patients;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

public sealed class RetractionTests : Hospital
{
    [Fact]
    public async Task A_result_of_the_wrong_patient_is_taken_back_and_the_right_one_gets_its_own()
    {
        await OrderAsync(1, "P1");
        await OrderAsync(2, "P2");
        await StoreAsync(Ecg());
        await DeliverAsync();
        await SignAsync();
        await DeliverAsync();

        await AssignAsync("P2");
        await AttachAsync("O2");
        await DeliverAsync();

        Assert.Equal(["P1 O1 P", "P1 O1 F", "P1 O1 W", "P2 O2 P"], Chart.Story);
        Assert.Equal(["T02", "T10", "T11", "T02"], Chart.DocumentEvents);
        Assert.Equal(["P1 O1 F", "P1 O1 W"], Portal.Story);
        Assert.Equal("A2", Assert.Single(Chart.Results).Value.Message.Find("OBR")![18].Value);
        Assert.Equal(
            [("P2", "A2"), ("P2", "A2")],
            Pacs.Reports.Values.Select(one => (one.GetString(Tags.PatientID), one.GetString(Tags.AccessionNumber))));
        var note = Assert.Single(Pacs.RejectionNotes);
        Assert.Equal(("113037", "P1"), (TitleOf(note), Pacs.PatientOf(note)));
        Assert.DoesNotContain("P2", Portal.Filed[1].Find("NTE")!.ToString());
        Assert.Equal("", Portal.Filed[1].All("OBX").Single(one => one[2].Value == "ED")[5].ToString());
    }

    [Fact]
    public async Task A_result_moved_to_a_patient_with_no_order_loses_the_other_patients_accession_number()
    {
        await OrderAsync(1, "P1");
        await StoreAsync(Ecg());
        await DeliverAsync();

        await AssignAsync("P2");
        await AttachAsync(null);
        await DeliverAsync();

        Assert.Equal(["P1 O1 P", "P1 O1 W", "P2 P"], Chart.Story);
        Assert.Null(Assert.Single(Chart.Results).Value.Message.Find("OBR")![18].Value);
        Assert.Null((await StudyAsync()).AccessionNumber);
        Assert.All(Pacs.Reports.Values, report => Assert.Null(report.GetString(Tags.AccessionNumber)));
    }

    [Fact]
    public async Task A_signed_result_on_the_wrong_order_is_taken_back_and_returns_only_signed()
    {
        await OrderAsync(1, "P1");
        await OrderAsync(2, "P1");
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SignAsync();
        await DeliverAsync();

        await AttachAsync("O2");
        await DeliverAsync();
        Assert.Empty(Chart.Results);
        await SignAsync();
        await DeliverAsync();

        Assert.Equal(["P1 O1 F", "P1 O1 W", "P1 O2 F"], Chart.Story);
        Assert.Equal("113038", TitleOf(Assert.Single(Pacs.RejectionNotes)));
    }

    [Fact]
    public async Task Assigning_another_patient_retracts_the_result_while_the_order_still_holds_the_study()
    {
        await OrderAsync(1, "P1");
        await StoreAsync(Ecg());
        await DeliverAsync();

        await AssignAsync("P2");
        await DeliverAsync();

        Assert.Equal(StudyState.Held, (await StudyAsync()).State);
        Assert.Equal(["P1 O1 P", "P1 O1 W"], Chart.Story);
        Assert.Empty(Pacs.Reports);
    }

    [Fact]
    public async Task An_answered_number_that_is_used_again_for_another_patient_leaves_the_study_alone()
    {
        await OrderAsync(1, "P1");
        await StoreAsync(Ecg());
        await DeliverAsync();

        await OrderAsync(1, "P1", control: "CA");
        await OrderAsync(1, "P2");
        await DeliverAsync();

        Assert.Equal(StudyState.Reported, (await StudyAsync()).State);
        Assert.Equal(["P1 O1 P"], Chart.Story);
    }

    [Fact]
    public async Task An_order_that_the_ehr_renumbers_keeps_its_result()
    {
        await OrderAsync(1, "P1");
        await StoreAsync(Ecg());
        await DeliverAsync();

        await SendAsync(Order("XO", accession: "RENUMBERED"));
        await SignAsync();
        await DeliverAsync();

        Assert.Equal(["P1 O1 P", "P1 O1 F"], Chart.Story);
    }

    [Fact]
    public async Task A_withdrawn_report_returns_only_with_a_signature_and_under_a_new_number()
    {
        await OrderAsync(1, "P1", hasFiller: true);
        await StoreAsync(Ecg());
        await DeliverAsync();
        await MergeAsync("P1", "P9");

        await WithdrawAsync();
        await CorrectAsync(300);
        await DeliverAsync();
        Assert.Equal(StudyState.Withdrawn, (await StudyAsync()).State);
        await SignAsync();
        await DeliverAsync();

        Assert.Equal(["P1 O1 P", "P9 O1 W", "P9 O1 F"], Chart.Story);
        await AssertAuditedAsync(AuditAction.ResultRetracted);
    }

    [Fact]
    public async Task A_result_measured_on_a_waveform_that_is_set_aside_is_taken_back()
    {
        await StoreAsync(Ecg(1));
        await StoreAsync(Ecg(2));
        await DeliverAsync();

        await Get<PatientActions>().SetAsideAsync(await SeenAsync(), [(await StudyAsync()).Objects[0].Id]);
        await DeliverAsync();

        Assert.Equal(["P1 P", "P1 W", "P1 P"], Chart.Story);
    }

    [Fact]
    public async Task A_retraction_stays_open_until_the_peer_takes_it_or_a_person_confirms_the_removal()
    {
        await StoreAsync(Ecg());
        await DeliverAsync();
        Pacs.Mishaps.Enqueue(Mishap.Rejection);
        Chart.IsDown = true;

        await AssignAsync("P2");
        await DeliverAsync();
        Assert.Equal(["chart", "chart", "pacs"], (await OutstandingAsync()).Select(one => one.Peer).Order());
        Chart.IsDown = false;
        await DeliverAsync();
        var note = Assert.Single(await OutstandingAsync());
        await Assert.ThrowsAsync<RefusedException>(() => Get<DeliveryActions>().DiscardAsync(note.Id, "nurse"));
        await Get<DeliveryActions>().ConfirmRemovedAsync(note.Id, "nurse");

        Assert.Empty(await OutstandingAsync());
        await AssertAuditedAsync(AuditAction.RemovedByHand);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Only_a_peer_that_may_have_the_result_gets_its_retraction(bool isAnswerLost)
    {
        await StoreAsync(Ecg());
        Chart.Mishaps.Enqueue(isAnswerLost ? Mishap.LostAnswer : Mishap.Rejection);
        await DeliverAsync();

        await AssignAsync("P2");
        await DeliverAsync();

        Assert.Equal(isAnswerLost ? ["P1 P", "P1 W", "P2 P"] : ["P2 P"], Chart.Story);
    }

    [Fact]
    public async Task The_report_folder_gets_a_notice_in_place_of_the_files()
    {
        using var reports = new TemporaryFolder();
        Settings.ReportDirectory = reports.Path;
        var folder = Get<Destinations>().All.Single(one => one.Name == ServiceSettings.FolderPeerName);
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await Get<DeliveryQueue>().SendNextAsync(folder, Cancellation);
        var copy = Assert.Single(Directory.GetDirectories(reports.Path));

        await WithdrawAsync();
        await Get<DeliveryQueue>().SendNextAsync(folder, Cancellation);

        Assert.Equal(
            Path.Combine($"{copy}-withdrawn", "withdrawn.txt"),
            Assert.Single(Directory.GetFiles(reports.Path, "*", SearchOption.AllDirectories)));
    }

    private Task<List<Delivery>> OutstandingAsync() =>
        ReadAsync(records => Retractions.Outstanding(records.Deliveries).ToListAsync());
}
