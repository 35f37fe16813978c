using EcgPacs.Dicom;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Orders;
using EcgPacs.Workflow.Patients;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Settings;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

public sealed class IdentityTests : Site
{
    [Theory]
    [InlineData(true, "A1", "ZDS|9.9")]
    [InlineData(false, "A1", "ZDS|9.9")]
    [InlineData(true, "OTHER", "ZDS|" + StudyUid)]
    [InlineData(false, "OTHER", "ZDS|" + StudyUid)]
    public async Task Matches_by_accession_or_study_uid_whichever_comes_first(
        bool orderIsFirst, string accession, string zds)
    {
        var order = Order(accession: accession, more: zds);

        await (orderIsFirst ? SendAsync(order) : StoreAsync(Ecg()));
        await (orderIsFirst ? StoreAsync(Ecg()) : SendAsync(order));

        Assert.Equal("O1", (await StudyAsync()).Addressee.Order?.PlacerNumber?.Value);
    }

    [Theory]
    [InlineData("P2", "19700102", null, true)]
    [InlineData("p1", "19700102", null, true)]
    [InlineData("P1", "19700201", null, true)]
    [InlineData("P1^^^NORTH", "19700102", "SOUTH", true)]
    [InlineData("P1^^^NORTH", "19700102", null, false)]
    [InlineData("P1", "", "SOUTH", false)]
    [InlineData("X9^^^SOUTH~P1^^^NORTH", "19700102", "NORTH", false)]
    public async Task Holds_a_study_whose_order_is_for_another_patient(
        string id, string born, string? issuer, bool isHeld)
    {
        await SendAsync(Order(pid: Pid(id, born: born)));
        await StoreAsync(Ecg().With(Tags.IssuerOfPatientID, issuer));

        Assert.Equal(isHeld ? StudyState.Held : StudyState.Queued, (await StudyAsync()).State);
    }

    [Fact]
    public async Task Another_spelling_of_the_name_is_a_warning_and_the_order_fills_the_gaps()
    {
        await SendAsync(
            Order(pid: Pid(name: "Sampel^Alex"), more: ["OBX|1|NM|^Body Weight||165|lb", "OBX|2|NM|8302-2||1.7|m"]));
        await StoreAsync(Ecg().With(Tags.StudyDate, "20260101"));
        await WorkAsync();

        Assert.Equal(["P1 O1"], Ehr.Results);
        Assert.Contains("Sampel", Assert.Single((await StudyAsync()).Versions[0].Addressee.Warnings));
        Assert.Equal(
            (55, 74.8, 170),
            Requests[0].ClinicalFallback is var known ? (known.AgeYears, known.WeightKg, known.HeightCm) : default);
    }

    [Fact]
    public async Task An_order_that_comes_after_an_unsolicited_report_is_answered()
    {
        await StoreAsync(Ecg());
        await WorkAsync();
        await SendAsync(Order());
        await WorkAsync();

        Assert.Equal(["P1", "P1 O1"], Ehr.Results);
    }

    [Theory]
    [InlineData("P1", "P1 O1")]
    [InlineData("P2", null)]
    public async Task An_order_that_comes_during_the_analysis_counts(string id, string? result)
    {
        await StoreAsync(Ecg());
        DuringAnalysis(() => SendAsync(Order(pid: Pid(id))));

        await WorkAsync();

        Assert.Equal(result, Ehr.Results.SingleOrDefault());
    }

    [Fact]
    public async Task Waits_for_an_order_if_so_set_until_one_comes_or_a_person_releases_the_study()
    {
        Settings.Orders.WhenMissing = MissingOrderPolicy.Wait;
        await StoreAsync(Ecg());
        await StoreAsync(Ecg(patientId: "P2", study: "1.9", accession: "A2"));
        await WorkAsync();
        Assert.Equal((StudyState.WaitingForOrder, 0), ((await StudyAsync()).State, Ehr.Offered.Count));

        await SendAsync(Order(pid: Pid("P2"), accession: "A2"));
        await Get<OrderActions>().ReleaseWithoutOrderAsync(await SeenAsync());
        await WorkAsync();

        Assert.Equal(["P1", "P2 O1"], Ehr.Results.Order());
        await AssertAuditedAsync(AuditAction.ReleasedWithoutOrder);
    }

    [Fact]
    public async Task Waits_again_when_the_order_that_a_person_attached_is_cancelled()
    {
        Settings.Orders.WhenMissing = MissingOrderPolicy.Wait;
        await SendAsync(Order(accession: "A2"));
        await StoreAsync(Ecg());
        await Get<OrderActions>().AttachOrderAsync(await SeenAsync(), (await AllAsync<StoredOrder>())[0].Id);

        await SendAsync(Order("CA", accession: "A2"));
        await WorkAsync();

        Assert.Equal((StudyState.WaitingForOrder, 0), ((await StudyAsync()).State, Ehr.Offered.Count));
    }

    [Fact]
    public async Task A_conflict_that_shows_while_connecting_stops_what_is_queued()
    {
        await StoreAsync(Ecg());
        Ehr.WhileConnecting = () => SendAsync(Order(pid: Pid("P2")));

        await WorkAsync();

        Assert.Empty(Ehr.Offered);
        Assert.Contains("P2", (await StudyAsync()).Reason);
    }

    [Fact]
    public async Task A_merge_between_queueing_and_sending_readdresses_the_result()
    {
        await SendAsync(Order());
        await StoreAsync(Ecg());
        await AnalyseAsync();

        await SendAsync(Merge("P1", "P2"));
        await WorkAsync();

        Assert.Equal(["P2 O1"], Ehr.Results);
    }

    [Fact]
    public async Task A_cancellation_between_queueing_and_sending_leaves_the_order_unanswered()
    {
        await SendAsync(Order());
        await StoreAsync(Ecg());
        await AnalyseAsync();

        await SendAsync(Order("CA"));
        await WorkAsync();

        Assert.Equal(["P1"], Ehr.Results);
    }

    [Fact]
    public async Task Updates_merges_and_cancellations_after_delivery_send_nothing_new()
    {
        await SendAsync(Order());
        await StoreAsync(Ecg());
        await WorkAsync();

        await SendAsync(Message("ADT^A08", Pid(name: "Married^Alex")));
        await SendAsync(Merge("P1", "P2"));
        await SendAsync(Order("CA", Pid("P2")));
        await WorkAsync();

        Assert.Equal(
            (1, StudyState.Reported, "P2"),
            await StudyAsync() is var study ? (Ehr.Offered.Count, study.State, study.PatientId) : default);
    }

    [Fact]
    public async Task Merges_settle_a_conflict_through_a_chain_and_can_be_reversed()
    {
        await StoreAsync(Ecg());
        await SendAsync(Order(pid: Pid("P3")));
        await SendAsync(Merge("P1", "P2"));
        Assert.Equal(StudyState.Held, (await StudyAsync()).State);

        await SendAsync(Merge("P2", "P3"));
        Assert.Equal(
            (StudyState.Queued, "P3"), await StudyAsync() is var merged ? (merged.State, merged.PatientId) : default);

        await SendAsync(Merge("P3", "P1"));
        Assert.Equal(
            (StudyState.Queued, "P1"), await StudyAsync() is var back ? (back.State, back.PatientId) : default);
    }

    [Fact]
    public async Task A_merge_under_another_issuer_is_not_this_patients()
    {
        await SendAsync(Merge("P1^^^SOUTH", "P2^^^SOUTH"));
        await StoreAsync(Ecg().With(Tags.IssuerOfPatientID, "NORTH"));

        Assert.Equal("P1", (await StudyAsync()).PatientId);
    }

    [Fact]
    public async Task A_corrected_birth_date_settles_a_conflict_and_a_wrong_one_holds_an_unsolicited_study()
    {
        await SendAsync(Order(pid: Pid(born: "19700201")));
        await StoreAsync(Ecg());
        await StoreAsync(Ecg(patientId: "P2", study: "1.9", accession: ""));

        await SendAsync(Message("ADT^A08", Pid()));
        await SendAsync(Message("ADT^A08", Pid("P2", born: "19991231")));

        Assert.Equal(
            (StudyState.Queued, StudyState.Held), ((await StudyAsync()).State, (await StudyAsync("1.9")).State));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1)]
    public async Task Holds_a_study_of_two_patients_until_a_person_sets_one_aside(int secondNumber)
    {
        await StoreAsync(Ecg(1));
        await StoreAsync(Ecg(secondNumber, patientId: "P2"));
        await WorkAsync();
        Assert.Empty(Requests);

        await Get<PatientActions>().SetAsideAsync(
            await SeenAsync(), [(await StudyAsync()).Objects.Single(item => item.Patient.Id == "P2").Id]);
        await WorkAsync();

        Assert.Single(Assert.Single(Requests).Files);
        Assert.Equal(["P1"], Ehr.Results);
        await AssertAuditedAsync(AuditAction.ObjectsSetAside);
    }

    [Fact]
    public async Task A_person_assigns_the_patient_and_every_report_follows()
    {
        await SendAsync(Order(pid: Pid("P2")));
        await StoreAsync(Ecg());

        await Get<PatientActions>()
            .AssignPatientAsync(await SeenAsync(), (await AllAsync<StoredOrder>())[0].Content.Patient, "Typing error");
        await WorkAsync();

        var files = Get<DataFolder>()[(await StudyAsync()).Versions[0].Folder];
        Assert.Equal(["P2 O1"], Ehr.Results);
        Assert.All(
            [ReportFiles.StructuredReport, ReportFiles.EncapsulatedPdf],
            name => Assert.Equal(
                "P2", DicomFile.Parse(VersionFile.Read(Path.Combine(files, name))).Dataset.GetString(Tags.PatientID)));
        await AssertAuditedAsync(AuditAction.PatientAssigned);

        await StoreAsync(Ecg(2));
        Assert.Equal(StudyState.Held, (await StudyAsync()).State);
    }

    [Fact]
    public async Task A_person_attaches_only_an_order_of_the_same_patient_to_the_study_that_they_saw()
    {
        await SendAsync(Order(pid: Pid("P2")));
        await SendAsync(Order(placer: "O2", accession: "A2"));
        await StoreAsync(Ecg(1));
        var (orders, stale) = ((await AllAsync<StoredOrder>()).ToDictionary(
            order => order.PlacerNumber!, order => order.Id), await SeenAsync());
        await StoreAsync(Ecg(2));

        await Assert.ThrowsAsync<RefusedException>(() => Get<OrderActions>().AttachOrderAsync(stale, orders["O2"]));
        await Assert.ThrowsAsync<RefusedException>(async () =>
            await Get<OrderActions>().AttachOrderAsync(await SeenAsync(), orders["O1"]));
        await Get<OrderActions>().AttachOrderAsync(await SeenAsync(), orders["O2"]);

        Assert.Equal(
            (StudyState.Queued, orders["O2"]),
            await StudyAsync() is var study ? (study.State, study.OrderId) : default);
        await AssertAuditedAsync(AuditAction.OrderAttached);
    }

    [Fact]
    public async Task Holds_a_study_with_no_patient_id()
    {
        await StoreAsync(Ecg(patientId: ""));

        Assert.Equal(StudyState.Held, (await StudyAsync()).State);
    }

    [Fact]
    public async Task New_data_never_replaces_a_signed_report_by_itself()
    {
        await StoreAsync(Ecg(1));
        await WorkAsync();
        await Get<ReportActions>().SignAsync(await SeenAsync(), SampleSignature);
        var seenBefore = await SeenAsync();
        await StoreAsync(Ecg(2));
        await WorkAsync();
        Assert.Equal((StudyState.ChangedSinceSigned, 2), ((await StudyAsync()).State, Requests.Count));

        await Assert.ThrowsAsync<RefusedException>(() => Get<ReportActions>().SignAsync(seenBefore, SampleSignature));
        await Get<ReportActions>().SignAsync(await SeenAsync(), SampleSignature);
        await WorkAsync();

        Assert.Equal(["P", "F", "C"], Ehr.Accepted.Select(result => result.Find("OBR")![25].Value));
        await AssertAuditedAsync(AuditAction.VersionSigned);
    }
}
