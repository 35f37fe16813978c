using EcgPacs.Dicom;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Orders;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>Orders with several procedures, steps and stations, as a device finds them on the worklist.</summary>
public sealed class ProcedureTests : Site
{
    private const string Stress = "OBR|1|||STRESS^Exercise ECG^L||||||||||||||";
    private const string Echo = "OBR|1|||ECHO^Stress echo^L||||||||||||||";

    [Fact]
    public async Task Two_procedures_with_one_placer_number_stay_two_and_the_test_answers_its_own()
    {
        await OrderAsync("NW", Stress + "A1|R1|||||EC");
        await OrderAsync("NW", Echo + "A2|R2|||||CUS");
        await StoreAsync(Ecg());
        await WorkAsync();

        var request = Assert.Single(Ehr.Accepted).Find("OBR")!;
        Assert.Equal(("STRESS", "A1"), (request[4].Value, request[18].Value));
        Assert.Equal("A2/2", await FindAsync());
    }

    [Theory]
    [InlineData("A1/1 A2/2", Echo + "A1", Stress + "A2")]
    [InlineData("/1 /2", Echo, Stress)]
    [InlineData("A1/1 A2/2", Stress + "A1", "ORC|NW|O1", Stress + "A2")]
    [InlineData("A1/S1 A1/S2", Stress + "A1|R1|S1", "ORC|NW|O1", Stress + "A1|R1|S2")]
    [InlineData("A1/S1 A1/S2", Echo, "IPC|A1|R1|1.2.4|S1|US", "IPC|A1|R1|1.2.4|S2|ECG")]
    [InlineData("A1/1 A1/1-2", Echo, "IPC|A1|R1|1.2.4||US", "IPC|||||ECG")]
    [InlineData("A1/S1 A2/S1", Echo, "IPC|A1|R1|1.2.4|S1|US", "IPC|A2|R2|1.2.5|S1|ECG")]
    [InlineData("A1/1 A1/2", Echo, "IPC|A1||1.2.4", "IPC|A1||1.2.5")]
    public async Task Every_procedure_and_step_is_on_the_worklist_once_however_often_it_is_sent(
        string items, params string[] segments)
    {
        foreach (var control in new[] { "NW", "NW", "XO", "SC" })
        {
            await OrderAsync(control, [.. segments.Select(segment => segment.Replace("ORC|NW", $"ORC|{control}"))]);

            Assert.Equal(items, await FindAsync());
        }
    }

    [Fact]
    public async Task Each_step_is_found_by_its_modality_and_by_any_of_its_stations()
    {
        await OrderAsync("NW", Echo, "IPC|A1|R1|1.2.4|S1|US||||ECHO1", "IPC|A1|R1|1.2.4|S2|ECG||||CART1~CART2");

        Assert.Equal("A1/S2", await FindAsync(Tags.Modality, "ECG"));
        Assert.Equal("A1/S2", await FindAsync(Tags.ScheduledStationAETitle, "CART2"));
        Assert.Equal("", await FindAsync(Tags.ScheduledStationAETitle, "CART3"));

        await OrderAsync("XO", Echo, "IPC|A1|R1|1.2.4|S2");
        Assert.Equal("A1/S2", await FindAsync());
        Assert.Contains(await AllAsync<ReceivedMessage>(), one => one.Warnings?.Contains("no longer has 1") == true);
    }

    [Fact]
    public async Task A_department_is_no_modality()
    {
        foreach (var section in new[] { "OTH", "CUS", "ec", "US" })
        {
            await OrderAsync("NW", $"{Stress}{section}||S||||{section}");
        }

        Assert.Equal("OTH/S CUS/S ec/S", await FindAsync(Tags.Modality, "ECG"));
        Assert.Equal("US/S", await FindAsync(Tags.Modality, "US"));
    }

    [Fact]
    public async Task What_is_said_of_one_procedure_leaves_the_others_alone()
    {
        await OrderAsync("NW", Stress + "A1");

        await OrderAsync("CA", Echo + "A7");
        await OrderAsync("XO", "OBR|1|||REST^Rest^L||||||||||||||A3", Stress + "A1");
        Assert.Equal("A1/1 A3/3", await FindAsync());

        await OrderAsync("XO", Stress + "A4");
        await OrderAsync("CA", "OBR|1|||REST");
        Assert.Equal("A4/1", await FindAsync());
    }

    [Fact]
    public async Task What_is_said_of_the_whole_order_reaches_each_procedure()
    {
        await OrderAsync("NW", Echo + "A1", Stress + "A2");

        await OrderAsync("XO", "TQ1|||||||202603051000", "OBR|1|||BOTH^Stress test with echo^L");

        Assert.Equal("A1/1 A2/2", await FindAsync(Tags.ScheduledProcedureStepStartDate, "20260305"));
        Assert.Equal(["ECHO", "STRESS"], (await AllAsync<StoredOrder>()).Select(one => one.Content.Service!.Value));
    }

    [Fact]
    public async Task An_order_with_the_one_step_of_release_1_is_on_the_worklist_and_can_be_changed()
    {
        await OrderAsync("NW", "TQ1|||||||202603051000", Stress + "A1");
        await Get<Database>().StepAsync(async records => (await records.Orders.FindAsync(1L))!.Details =
            new() { Modality = "OTH", StepId = "S1", StationTitle = "CART1" });

        Assert.Equal("A1/S1", await FindAsync(Tags.Modality, "ECG"));
        await OrderAsync("XO", Stress + "A2");

        Assert.Equal("A2/S1", await FindAsync(Tags.ScheduledProcedureStepStartDate, "20260305"));
        Assert.Equal("", await FindAsync(Tags.ScheduledStationAETitle, "CART2"));
    }

    [Fact]
    public async Task Matches_the_admission_and_a_real_weight_and_says_when_it_ignores_a_key()
    {
        await SendAsync(Message(
            "ORM^O01", Pid(), "PV1|1|O|||||||||||||||||V8^^^HOSP", "ORC|NW|O1", Stress, "OBX|1|NM|29463-7||70|kg"));

        Assert.Equal("V8", await AdmissionAsync(Tags.AdmissionID, "V*"));
        Assert.Null(await AdmissionAsync(Tags.AdmissionID, "V9"));
        Assert.Equal("V8", await AdmissionAsync(Tags.PatientWeight, "0.000"));
        Assert.Equal("V8", await AdmissionAsync(Tags.PatientSize, "0"));
        Assert.Equal("V8", await AdmissionAsync(Tags.PatientWeight, "70.0"));
        Assert.Null(await AdmissionAsync(Tags.PatientWeight, "71"));
        Assert.True(Worklist.IgnoresKey(Query(Tags.ScheduledPerformingPhysicianName, "Sample*")));
        Assert.False(Worklist.IgnoresKey(Query(Tags.ScheduledPerformingPhysicianName, "*")));
        Assert.False(Worklist.IgnoresKey(Query(Tags.Modality, "ECG").With(Tags.AdmissionID, "V8")));

        async Task<string?> AdmissionAsync(DicomTag tag, string value) =>
            (await Get<Worklist>().FindAsync(new DicomDataset { Tags.AdmissionID }.With(tag, value), "device"))
                .SingleOrDefault()?.GetString(Tags.AdmissionID);
    }

    private static DicomDataset Query(DicomTag tag, string? value) => new()
    {
        Tags.AccessionNumber,
        { Tags.ScheduledProcedureStepSequence, new DicomDataset { Tags.ScheduledProcedureStepID }.With(tag, value) },
    };

    private Task OrderAsync(string control, params string[] segments) =>
        SendAsync(Message("OMI^O23", [Pid(), $"ORC|{control}|O1", .. segments]));

    /// <summary>The accession number and the step ID of each item.</summary>
    private async Task<string> FindAsync(DicomTag? tag = null, string? value = null)
    {
        var items = await Get<Worklist>().FindAsync(Query(tag ?? Tags.Modality, value), "device");
        return string.Join(' ', items.Select(item => $"{item.GetString(Tags.AccessionNumber)}/"
            + item.GetItem(Tags.ScheduledProcedureStepSequence)!.GetString(Tags.ScheduledProcedureStepID)));
    }
}
