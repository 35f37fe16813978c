using EcgPacs.Dicom;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Intake;

namespace EcgPacs.Server.Tests;

/// <summary>How an imported file finds its order and the study of the device's PDF.</summary>
public sealed class ImportMatchingTests : ImportSite
{
    private const string LongPlacer = "PLACER-OF-MORE-THAN-16";

    [Theory]
    [InlineData("A1", false)]
    [InlineData(LongPlacer, true)]
    [InlineData("F1", false)]
    [InlineData("F1", true)]
    [InlineData("", false)]
    [InlineData("", true)]
    public async Task It_finds_its_order_by_any_number_or_by_patient_and_day(string number, bool isOrderLate)
    {
        await SendAsync(OrderOn("20260302", "TOMORROW", "A2"));
        await SendAsync(OrderOn("20260301", "OTHER", "A3", patientId: "P2"));
        Drop("test.xml", Export(number: number));
        if (isOrderLate)
        {
            await ImportAsync();
            await WorkAsync();
            Assert.NotNull(Assert.Single(await ProblemsAsync()).StudyId);
        }

        await SendAsync(OrderOn("20260301", $"{LongPlacer}|F1"));
        await ImportAsync();
        await WorkAsync();

        var version = (await OnlyTestAsync()).LatestVersion()!;
        Assert.Equal(("A1", true), (version.Addressee.Order?.AccessionNumber, version.IsIssued));
        Assert.Empty(await ProblemsAsync());
    }

    [Fact]
    public async Task Two_orders_of_the_day_hold_it_until_one_is_left_and_a_later_one_changes_nothing()
    {
        await SendAsync(OrderOn("20260301"));
        await SendAsync(OrderOn("20260301", "O2", "A2"));
        Drop("test.xml", Export());
        await ImportAsync();
        Assert.Equal(StudyState.Held, (await OnlyTestAsync()).State);

        await SendAsync(Samples.Order("CA"));
        await SendAsync(OrderOn("20260301", "O3", "A3"));
        await WorkAsync();

        var study = await OnlyTestAsync();
        Assert.Equal((StudyState.Reported, "A2"), (study.State, study.Addressee.Order?.AccessionNumber));
    }

    [Fact]
    public async Task A_number_that_is_another_patients_holds_it_and_an_unknown_one_takes_no_other_order()
    {
        await SendAsync(OrderOn("20260301"));
        await StoreAsync(DevicePdf());
        Drop("a.xml", Export("P2", "O1"));
        Drop("b.xml", Export("P1", "UNKNOWN"));
        await ImportAsync();

        var studies = (await AllAsync<StoredStudy>()).Where(study => study.StudyInstanceUid != "1.2.9").ToList();
        Assert.Contains("its order is for patient P1", studies.Single(study => study.PatientId == "P2").Reason);
        Assert.Null(studies.Single(study => study.PatientId == "P1").OrderId);
        Assert.Equal("No order has the number UNKNOWN.", Assert.Single(await ProblemsAsync()).Problem);
    }

    [Theory]
    [InlineData("O1", "A1", true)]
    [InlineData("", "A1", true)]
    [InlineData("O1", "", true)]
    [InlineData("A1", "A1", false)]
    [InlineData("", "", false)]
    public async Task It_joins_the_study_of_the_devices_pdf(string number, string pdfAccession, bool hasOrder)
    {
        await (hasOrder ? SendAsync(OrderOn("20260301")) : Task.CompletedTask);
        await StoreAsync(DevicePdf(pdfAccession));
        Drop("test.xml", Export(number: number));
        await ImportAsync();
        await WorkAsync();

        var study = await OnlyTestAsync();
        Assert.Equal(("1.2.9", StudyState.Reported), (study.StudyInstanceUid, study.State));
        Assert.Equal(hasOrder, study.OrderId is not null);
        Assert.Equal("S9", DicomFile.Read(Requests.Single().Files.Single()).Dataset.GetString(Tags.StudyID));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_pdf_that_comes_later_is_offered_with_it(bool hasUidOfWorklist)
    {
        await SendAsync(OrderOn("20260301"));
        Drop("test.xml", Export(number: "O1"));
        await ImportAsync();
        var uid = hasUidOfWorklist ? (await AllAsync<StoredOrder>()).Single().StudyInstanceUid : "1.2.9";

        await StoreAsync(DevicePdf().With(Tags.StudyInstanceUID, uid));
        await StoreAsync(DevicePdf(patientId: "P2").With(Tags.StudyInstanceUID, "1.2.8"));

        var study = await OnlyTestAsync();
        var document = Assert.Single(await new DeviceDocuments(Get<Database>(), Get<DataFolder>()).ListAsync(study));
        Assert.Equal(("P1", hasUidOfWorklist), (document.Patient.Id, document.StudyId == study.Id));
    }

    [Fact]
    public async Task An_upload_keeps_the_devices_values_and_takes_a_choice_of_channels()
    {
        await SendAsync(Samples.Order());
        var fields = new UploadFields { Order = (await AllAsync<StoredOrder>()).Single().Id, Channels = "1=II" };
        var bytes = System.Text.Encoding.UTF8.GetBytes(Export());

        await Get<Uploads>().TakeAsync([new("test.xml", () => new MemoryStream(bytes))], fields, "nurse");

        var study = await AnalysedAsync();
        Assert.Equal(("II", 171), (study.Recording.Leads.Single().Name, study.DeviceValues?.MaxBeatsPerMinute));
    }

    private async Task<StoredStudy> OnlyTestAsync() => await ReadAsync(records => Task.FromResult(
        records.WholeStudies.Single(study => study.Objects.Any(item => item.IsWaveform))));
}
