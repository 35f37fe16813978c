using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>Objects that correct an earlier one, and objects that have nothing to do with the ECG.</summary>
public sealed class ResentObjectTests : Site
{
    private const string RawData = "1.2.840.10008.5.1.4.1.1.66";

    [Fact]
    public async Task A_corrected_accession_number_moves_the_study_and_a_late_old_copy_does_not_move_it_back()
    {
        await SendAsync(Order(more: $"ZDS|{StudyUid}"));
        await SendAsync(Order(placer: "O2", accession: "A2"));
        await StoreAsync(Ecg());
        await StoreAsync(Ecg(2));

        await StoreAsync(Ecg(accession: "A2"));
        await StoreAsync(Ecg());
        await WorkAsync();

        Assert.Equal(["P1 O2"], Ehr.Results);
        Assert.Equal(2, Assert.Single(Requests).Files.Count);
    }

    [Fact]
    public async Task A_corrected_name_is_reported_and_a_tidied_one_is_a_duplicate()
    {
        await StoreAsync(Ecg());
        await WorkAsync();

        await StoreAsync(Ecg(accession: "").With(Tags.PatientName, "SAMPLE^ALEX^^"));
        Assert.Single((await StudyAsync()).Objects);

        await StoreAsync(Ecg().With(Tags.PatientName, "Sample^Alexa"));
        await WorkAsync();
        Assert.Equal("Sample^Alexa", Ehr.Accepted[^1].Find("PID")![5].ToString());
    }

    [Fact]
    public async Task A_correction_cannot_bring_other_samples()
    {
        await StoreAsync(Ecg());

        var other = Ecg(2, accession: "A2").With(Tags.SOPInstanceUID, Ecg().GetString(Tags.SOPInstanceUID));

        await Assert.ThrowsAsync<DicomFormatException>(() => StoreAsync(other));
        Assert.Equal("A1", (await StudyAsync()).AccessionNumber);
    }

    [Fact]
    public async Task An_object_of_another_class_is_kept_and_stops_nothing()
    {
        await StoreAsync(Ecg(2, patientId: "").With(Tags.SOPClassUID, RawData));
        Assert.Equal(StudyState.NotApplicable, (await StudyAsync()).State);

        await StoreAsync(Ecg());
        await WorkAsync();

        Assert.Equal(["P1"], Ehr.Results);
        Assert.Equal(RawData, Assert.Single((await StudyAsync()).Objects, item => item.IsSetAside).SopClassUid);
    }
}
