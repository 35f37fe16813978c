using System.Globalization;
using System.Text.RegularExpressions;
using EcgPacs.Formats;

namespace EcgPacs.Conformance.Formats;

public partial class PublicRecordTests
{
    [Theory]
    [InlineData("stdb")]
    [InlineData("mitdb")]
    [InlineData("nstdb")]
    [InlineData("qtdb")]
    [InlineData("ludb")]
    [InlineData("ptb")]
    public void Wfdb_samples_give_the_first_values_and_checksums_of_their_headers(string database)
    {
        var found = StudyFinder.Find([Prerequisite.Data(database)]);

        Assert.Empty(found.Problems);
        Assert.Equal(Directory.GetFiles(Prerequisite.Data(database), "*.hea").Length, found.Studies.Count);
        Assert.All(found.Studies, files =>
        {
            var recording = StudyReader.Read(files.Paths, new()).Recording;
            var signals = SignalLine().Matches(File.ReadAllText(files.Paths[0]));
            Assert.Equal(signals.Count, recording.Leads.Count);
            Assert.Equal(
                signals.Any(signal => Number(signal.Groups["gain"].Value) == 0),
                recording.CalibrationProblem is not null);
            foreach (var (lead, signal) in signals.Index())
            {
                double Field(string name) => Number(signal.Groups[name].Value);
                var gain = Field("gain") == 0 ? 200 : Field("gain");
                var baseline = Field(signal.Groups["baseline"].Success ? "baseline" : "zero");
                var stored = Array.ConvertAll(
                    Assert.Single(recording.Segments).Microvolts(lead).ToArray(),
                    microvolts => (long)Math.Round(microvolts * gain / 1000 + baseline));
                Assert.Equal((Field("first"), (short)(int)Field("checksum")), (stored[0], (short)stored.Sum()));
            }
        });
    }

    [Fact]
    public void Microvolts_that_are_stated_as_millivolts_are_noticed()
    {
        var found = StudyFinder.Find([Prerequisite.Data("exercise-wrist")]);

        Assert.NotEmpty(found.Studies);
        Assert.All(found.Studies, files =>
        {
            Assert.Contains("--unit", StudyReader.Read(files.Paths, new()).Recording.CalibrationProblem);
            Assert.Null(StudyReader.Read(files.Paths, new ReadOptions { Unit = "uV" }).Recording.CalibrationProblem);
        });
    }

    /// <summary>The lengths are those of the headers, and of the files in bytes.</summary>
    [Theory]
    [InlineData("exports", "ishne-12-lead.ecg", 95_573, 95_573)]
    [InlineData("exports", "ishne-shortened.ecg", 8_056_200, 300_000)]
    [InlineData("stdb-more", "315.hea", 566_791, 566_790)]
    public void Real_files_are_read_as_far_as_they_go(string database, string name, int stated, int stored)
    {
        var recording = StudyReader.Read([Prerequisite.Data(database, name)], new()).Recording;

        Assert.Equal(stored, Assert.Single(recording.Segments).SampleCount);
        Assert.Equal(stated - stored, recording.MissingEndSeconds * recording.SamplingRateHz, 0.001);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^[^#\s]+ \d+ (?<gain>[\d.]+)(\((?<baseline>-?\d+)\))?\S* \d+ (?<zero>\S+) (?<first>\S+) (?<checksum>\S+)",
        RegexOptions.Multiline)]
    private static partial Regex SignalLine();
}
