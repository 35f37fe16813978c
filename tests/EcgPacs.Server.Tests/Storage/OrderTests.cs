using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Orders;
using Microsoft.EntityFrameworkCore;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

public sealed class OrderTests : Site
{
    [Fact]
    public async Task Reads_each_kind_of_order_and_leaves_prior_results_out()
    {
        await SendAsync(
            Message("OMI^O23", Pid(), "ORC|NW|O1^HIS|F1", "TQ1|||||||202603021030", "OBR|1", "IPC|A1|R1|1.2.9|S1|ECG"));
        await SendAsync(Message(
            "OMG^O19", Pid(), "ORC|NW|O2", "OBR|1|||||||||||||||||A2", Pid("P9"), "ORC|NW|OLD", "OBR|1",
            "OBX|1|NM|29463-7||99|kg"));

        var orders = (await AllAsync<StoredOrder>()).OrderBy(order => order.Id).ToList();
        Assert.Equal(
            [("O1", "A1", "P1"), ("O2", "A2", "P1")],
            orders.Select(order => (order.PlacerNumber, order.AccessionNumber, order.PatientId)));
        Assert.Equal(
            ("1.2.9", new DateTime(2026, 3, 2, 10, 30, 0)), (orders[0].StudyInstanceUid, orders[0].ScheduledAt));
        Assert.Null(orders[1].Details.Clinical.WeightKg);
        Assert.Contains(await AllAsync<ReceivedMessage>(), message => message.Warnings?.Contains("ORC 2") == true);
    }

    [Fact]
    public async Task Takes_the_inputs_of_models_from_observations()
    {
        await SendAsync(Order(more:
        [
            "OBX|1|NM|Cholesterol^^99ECGPACS||5.2", "OBX|2|CE|chest-pain-type^^99ECGPACS||Atypical",
            "OBX|3|ST|angina^^99ECGPACS||limiting", "OBX|4|ST|other^^99ECGPACS||words", "OBX|5|NM|29463-7||12|stone",
        ]));

        var known = Assert.Single(await AllAsync<StoredOrder>()).Details.Clinical;
        Assert.Equal(
            new Dictionary<string, double> { ["cholesterol"] = 5.2, ["chest-pain-type"] = 2 },
            known.Variables.ToDictionary());
        Assert.Equal((Sdk.Angina.Limiting, null), (known.Angina, known.WeightKg));
    }

    [Fact]
    public async Task A_change_keeps_what_it_leaves_empty_and_deletes_what_it_nulls()
    {
        await SendAsync(Order());

        await SendAsync(Message("ORM^O01", "PID|1||P1||||\"\"", "ORC|XO|O1", "OBR|1|O1||NEW^Other test^L"));

        var order = Assert.Single(await AllAsync<StoredOrder>()).Content;
        Assert.Equal(
            ("A1", "Sample^Alex", null, "NEW"),
            (order.AccessionNumber, order.Patient.Name, order.Patient.BirthDate, order.Service?.Value));
    }

    [Fact]
    public async Task A_repeat_is_applied_once_and_a_reused_control_id_is_a_new_message()
    {
        var order = Order();
        await SendAsync(order);
        await SendAsync(Order("CA"));

        await SendAsync(order.Replace("20260301090000", "20260301090500"));
        await SendAsync(order.Replace("|O1", "|O2").Replace("|A1", "|A2"));

        Assert.Equal(
            [OrderState.Open, OrderState.Cancelled], (await AllAsync<StoredOrder>()).Select(one => one.State).Order());
    }

    [Fact]
    public async Task Equal_numbers_of_two_applications_are_two_orders()
    {
        await SendAsync(Order(placer: "O1^NORTH"));
        await SendAsync(Order(pid: Pid("P2"), placer: "O1^SOUTH", accession: "A2"));

        Assert.Equal(2, (await AllAsync<StoredOrder>()).Count);
    }

    [Fact]
    public async Task Refuses_with_the_cause_and_applies_no_part_of_a_refused_message()
    {
        await SendAsync(Order());
        (string Message, string Code, string Cause)[] cases =
        [
            ("Hello", "AE", "MSH"),
            (Message("", Pid()), "AR", "Unsupported message type"),
            (Message("OMI^O99", Pid()), "AR", "Unsupported event"),
            (Message("ORM^O01", Pid(), "OBR|1|O5", "ORC|NW|O6"), "AE", "before the first"),
            (Order().Replace("|2.5.1", "|3.0"), "AR", "MSH-12"),
            (Order(pid: Pid("")), "AE", "PID-3"),
            (Order(pid: Pid(@"P\X0A\1")), "AE", "control character"),
            (Order(pid: Pid("P2")), "AE", "another patient"),
            (Order("CA", Pid("P2")), "AE", "another patient"),
            (Message("ORM^O01", Pid()), "AE", "ORC"),
            (Order(placer: "O2", accession: "A2", more: "ORC|NW"), "AE", "no placer"),
            (Message("ORM^O01", "ORC|CA|O7"), "AE", "Unknown key"),
            (Order("ZZ"), "AE", "ORC-1"),
            (Message("ADT^A40", Pid()), "AE", "MRG"),
        ];

        foreach (var (message, code, cause) in cases)
        {
            var answer = await AnswerToAsync(message);
            Assert.Equal(code, answer.Code);
            Assert.Contains(cause, answer.Text);
        }

        Assert.Equal(
            (OrderState.Open, "P1"),
            Assert.Single(await AllAsync<StoredOrder>()) is var order ? (order.State, order.PatientId) : default);
        Assert.Equal(cases.Length, (await AllAsync<ReceivedMessage>()).Count(message => message.Refusal is not null));
    }

    [Fact]
    public async Task Asks_for_a_resend_while_the_database_fails()
    {
        var order = Order();
        await RenameAsync("""ALTER TABLE "Messages" RENAME TO "Gone" """);
        Assert.Equal("AR", (await AnswerToAsync(order)).Code);

        await RenameAsync("""ALTER TABLE "Gone" RENAME TO "Messages" """);
        await SendAsync(order);

        Assert.Single(await AllAsync<StoredOrder>());

        Task RenameAsync(string sql) => ReadAsync(records => records.Database.ExecuteSqlRawAsync(sql));
    }

    [Fact]
    public async Task In_enhanced_mode_accepts_at_once_and_sends_the_application_acknowledgement_apart()
    {
        Settings.Ehrs[0].AcknowledgeMessagesFrom = "HIS";

        var accept = await AnswerToAsync(Order().Replace("|2.5.1", "|2.5.1|||AL|AL"));
        await WorkAsync();

        Assert.Equal(
            ("CA", $"MSA|AA|{accept.ControlId}"), (accept.Code, Assert.Single(Ehr.Accepted).Find("MSA")!.ToString()));
    }

    [Fact]
    public async Task The_worklist_has_the_open_orders_that_match()
    {
        await SendAsync(Order(more: "TQ1|||||||202603021030"));
        await SendAsync(Order(pid: Pid("P2", "Müller^Kim"), placer: "O2", accession: "A2"));
        await SendAsync(Order("CA", placer: "O3", accession: "A3"));
        await SendAsync(Order(placer: "O4", accession: "A4"));
        await StoreAsync(Ecg(accession: "A4"));

        Assert.Equal("A2 A1", await FindAsync([]));
        Assert.Equal("A2", await FindAsync(new() { { Tags.PatientName, "mü*" } }));
        Assert.Equal("", await FindAsync(new() { { Tags.PatientID, "P" } }));
        Assert.Equal("A2", await FindAsync(Step(Tags.ScheduledProcedureStepStartDate, "20260301")));
        Assert.Equal("A1", await FindAsync(Step(Tags.ScheduledProcedureStepStartDate, "20260302-")));
        Assert.Equal("A1", await FindAsync(Step(Tags.ScheduledProcedureStepStartTime, "1015-1030")));
        Assert.Equal("A2 A1", await FindAsync(Step(Tags.ScheduledStationAETitle, "TREADMILL")));
        Assert.Equal("", await FindAsync(Step(Tags.Modality, "CT")));

        static DicomDataset Step(DicomTag tag, string value) =>
            new() { { Tags.ScheduledProcedureStepSequence, new DicomDataset { { tag, value } } } };

        async Task<string> FindAsync(DicomDataset query) => string.Join(
            ' ', (await Get<Worklist>().FindAsync(query.With(Tags.AccessionNumber, null), "device"))
                .Select(item => item.GetString(Tags.AccessionNumber)));
    }

    [Fact]
    public async Task A_study_made_from_the_worklist_matches_an_order_that_had_no_accession_or_uid()
    {
        await SendAsync(Order(accession: ""));
        var uid = (await Get<Worklist>().FindAsync(new() { Tags.StudyInstanceUID }, "device")).Single()
            .GetString(Tags.StudyInstanceUID)!;

        await StoreAsync(Ecg(study: uid, accession: ""));

        Assert.Equal("O1", (await StudyAsync(uid)).Addressee.Order?.PlacerNumber?.Value);
    }
}
