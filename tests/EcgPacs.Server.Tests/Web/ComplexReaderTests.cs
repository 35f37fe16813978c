using EcgPacs.Sdk;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Signal;
using EcgPacs.Studies;
using EcgPacs.Testing;

namespace EcgPacs.Server.Tests.Web;

public sealed class ComplexReaderTests
{
    [Fact]
    public void The_rate_beside_the_complexes_is_that_of_all_beats_in_bigeminy_too()
    {
        var test = Simulator.Run(new Scenario
        {
            SamplingRateHz = 250,
            Arrhythmias = [new(EpisodeKind.Bigeminy, 10, 45)],
        });
        var recording = test.Recording;
        var result = new StudyResult
        {
            Header = new(),
            Recording = new(
                250, recording.DurationSeconds, [.. recording.Leads.Select(lead => new LeadSummary(lead, 0, 0))], []),
            Clinical = test.Clinical,
            Rhythm = RhythmAnalyzer.Analyze(recording, test.Clinical),
        };

        var shown = new ComplexReader(recording, result).At(35).Now!.BeatsPerMinute!.Value;

        Assert.Equal(2 * test.Truth.Beats.Count(beat => beat.TimeSeconds is >= 20 and < 50), shown, 5.0);
    }
}
