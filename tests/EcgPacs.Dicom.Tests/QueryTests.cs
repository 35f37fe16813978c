namespace EcgPacs.Dicom.Tests;

public class QueryTests
{
    private static readonly DicomDataset Order = new()
    {
        { Tags.PatientName, "Sample^Alex" },
        { Tags.PatientID, "P1001" },
        { Tags.AccessionNumber },
        { Tags.StudyInstanceUID, "1.2.3" },
        { Tags.StudyDate, "20240305" },
        { Tags.StudyTime, "103015" },
        {
            Tags.ScheduledProcedureStepSequence,
            new DicomDataset { { Tags.Modality, "ECG" }, { Tags.ScheduledProcedureStepID, "7" } }
        },
    };

    [Theory]
    [InlineData("PatientName", "sample*", true)]
    [InlineData("PatientName", "Sample^*^*", true)]
    [InlineData("PatientName", "Sample^Alex^^", true)]
    [InlineData("PatientName", "Sample", false)]
    [InlineData("PatientID", "P100?", true)]
    [InlineData("PatientID", "P100", false)]
    [InlineData("PatientID", "p1001", false)]
    [InlineData("AccessionNumber", "*", true)]
    [InlineData("AccessionNumber", "A1", false)]
    [InlineData("StudyInstanceUID", "1.2.3", true)]
    [InlineData("StudyInstanceUID", "1.2.*", false)]
    [InlineData("StudyDate", "20240305", true)]
    [InlineData("StudyDate", "20240301-", true)]
    [InlineData("StudyDate", "-20240304", false)]
    [InlineData("StudyTime", "0900-1030", true)]
    [InlineData("StudyTime", "1031-", false)]
    [InlineData("StationName", "not supported", true)]
    public void Matches_values_wildcards_and_ranges(string keyword, string key, bool matches)
    {
        var query = new DicomDataset { { Tags.All.Single(tag => tag.Keyword == keyword), key } };

        Assert.Equal(matches, DicomQuery.Answer(query, Order) is not null);
    }

    [Fact]
    public void Returns_only_what_is_asked_also_inside_a_sequence()
    {
        static DicomDataset Query(string modality) => new()
        {
            { Tags.PatientID },
            { Tags.PatientWeight },
            { Tags.ScheduledProcedureStepSequence, new DicomDataset { { Tags.Modality, modality } } },
        };

        var answer = DicomQuery.Answer(Query("ECG"), Order)!;

        Assert.Equal(["P1001", "", ""], answer.Select(element => element.Text));
        Assert.Equal("ECG", Assert.Single(answer.GetItem(Tags.ScheduledProcedureStepSequence)!).Text);
        Assert.Null(DicomQuery.Answer(Query("CT"), Order));
    }
}
