using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Orders;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>The clock stands still here, so a study that is analysed has had no quiet time.</summary>
public sealed class PerformedStepTests : Site
{
    [Fact]
    public async Task Moves_its_own_step_and_the_order_with_it()
    {
        await SendAsync(Order(more: ["IPC|A1|R1|1.2.3|S1|US", "IPC|A1|R1|1.2.3|S2|ECG"]));

        await CreateAsync("1.1", stepId: "S2");
        Assert.Equal("InProgress: SCHEDULED STARTED", await ProgressAsync());
        await SetAsync("1.1", "DISCONTINUED");
        Assert.Equal("Open: SCHEDULED SCHEDULED", await ProgressAsync());

        await CreateAsync("1.2", stepId: "S1", modality: "US");
        await SetAsync("1.2", "COMPLETED");
        await SendAsync(Order("XO"));
        Assert.Equal("InProgress: SCHEDULED", await ProgressAsync());

        await CreateAsync("1.3");
        await SetAsync("1.3", "COMPLETED");
        Assert.Equal("Completed: ", await ProgressAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_completed_step_starts_the_analysis_once_its_last_object_is_here(bool isStepFirst)
    {
        await CreateAsync("1.1");
        await StoreAsync(Ecg());
        await (isStepFirst ? SetAsync("1.1", "COMPLETED", 1, 2) : (Task)StoreAsync(Ecg(2)));
        Assert.False(await IsAnalysedAsync());

        await (isStepFirst ? StoreAsync(Ecg(2)) : (Task)SetAsync("1.1", "COMPLETED", 1, 2));
        Assert.True(await IsAnalysedAsync());

        await StoreAsync(Ecg(3));
        Assert.False(await IsAnalysedAsync());
    }

    [Fact]
    public async Task A_step_of_another_patient_moves_nothing()
    {
        await SendAsync(Order());
        await StoreAsync(Ecg());

        await CreateAsync("1.1", patientId: "P2");
        await SetAsync("1.1", "COMPLETED", 1);

        Assert.Equal(OrderState.Open, Assert.Single(await AllAsync<StoredOrder>()).State);
        Assert.False(await IsAnalysedAsync());
    }

    /// <summary>The statuses are those of DICOM PS3.4 F.7.2 and PS3.7 annex C.</summary>
    [Fact]
    public async Task Refuses_what_the_standard_forbids()
    {
        Assert.Equal(0x0106, await CreateAsync("1.1", status: "COMPLETED"));
        Assert.Equal(0x0112, await SetAsync("1.1", "COMPLETED"));
        Assert.Equal(0x0000, await CreateAsync("1.1"));
        Assert.Equal(0x0111, await CreateAsync("1.1"));
        Assert.Equal(0x0106, await SetAsync("1.1", "DONE"));
        Assert.Equal(0x0000, await SetAsync("1.1", "COMPLETED"));
        Assert.Equal(0x0110, await SetAsync("1.1", "DISCONTINUED"));
    }

    private Task<bool> IsAnalysedAsync() => Get<AnalysisQueue>().AnalyseNextAsync(Cancellation);

    private async Task<string> ProgressAsync()
    {
        var items = await Get<Worklist>().FindAsync(new() { Tags.ScheduledProcedureStepSequence }, "device");
        var statuses = items.Select(item =>
            item.GetItem(Tags.ScheduledProcedureStepSequence)!.GetString(Tags.ScheduledProcedureStepStatus));
        return $"{Assert.Single(await AllAsync<StoredOrder>()).State}: {string.Join(' ', statuses)}";
    }

    private Task<int> CreateAsync(
        string uid, string patientId = "P1", string stepId = "", string modality = "ECG", string status = "IN PROGRESS")
    {
        var scheduled = new DicomDataset
        {
            { Tags.StudyInstanceUID, StudyUid },
            { Tags.AccessionNumber, "A1" },
            { Tags.ScheduledProcedureStepID, stepId },
        };
        return TakeAsync(NormalizedOperation.Create, uid, new()
        {
            { Tags.PatientID, patientId },
            { Tags.Modality, modality },
            { Tags.PerformedProcedureStepStatus, status },
            { Tags.ScheduledStepAttributesSequence, scheduled },
        });
    }

    private Task<int> SetAsync(string uid, string status, params int[] objects)
    {
        var made = objects.Select(number =>
            new SopReference(SopClasses.GeneralEcg, Ecg(number).GetString(Tags.SOPInstanceUID)!).ToItem());
        var series = new DicomDataset { { Tags.ReferencedNonImageCompositeSOPInstanceSequence, made } };
        return TakeAsync(NormalizedOperation.Set, uid, new()
        {
            { Tags.PerformedProcedureStepStatus, status },
            { Tags.PerformedSeriesSequence, series },
        });
    }

    private async Task<int> TakeAsync(NormalizedOperation operation, string uid, DicomDataset dataset) =>
        (await Get<PerformedSteps>().TakeAsync(new("CART", operation, uid, null, dataset), "device")).Code;
}
