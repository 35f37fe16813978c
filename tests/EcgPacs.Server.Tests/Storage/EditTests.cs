using EcgPacs.Sdk;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Analysis;

namespace EcgPacs.Server.Tests;

public sealed class EditTests : Site
{
    private static readonly DateTime Start = new(2026, 3, 1, 9, 30, 0);
    private static readonly HandEdit Beat = new() { Beat = new(5, BeatLabel.Normal) { IsForFamily = true } };
    private static readonly HandEdit Artefact = new() { Artefact = new(1, 3) };
    private static readonly HandEdit Points = new() { Points = new() { JMs = 50 } };
    private static readonly HandEdit Episode = new() { Episode = new(EpisodeKind.VentricularTachycardia, 5, 7, null) };

    private EditActions Edits => Get<EditActions>();

    [Fact]
    public async Task Edits_reach_the_analysis_in_their_order_and_any_one_can_be_undone()
    {
        await ArriveAsync();

        await EditAsync(Beat, Artefact, Points);
        await Edits.UndoAsync(await SeenAsync(), 2);
        await AnalyseAsync();

        Assert.Equal([Beat, Artefact, Points], Requests[^2].Edits);
        Assert.Equal([Beat, Points], Requests[^1].Edits);
        Assert.All((await StudyAsync()).Corrections.Edits, edit => Assert.Equal("nurse", edit.By));
        var trail = await AllAsync<AuditEvent>();
        Assert.Equal(3, trail.Count(line => line is { Action: AuditAction.EditMade, Actor: "nurse" }));
        Assert.EndsWith(
            "marked as artefact", Assert.Single(trail, line => line.Action == AuditAction.EditUndone).Detail);
        await Assert.ThrowsAsync<NotFoundException>(async () => await Edits.UndoAsync(await SeenAsync(), 2));
    }

    [Fact]
    public async Task Edits_move_when_an_earlier_object_arrives()
    {
        await ArriveAsync();
        await EditAsync(Beat, Artefact, Points, Episode);
        await Edits.ChooseStripAsync(await SeenAsync(), 6, " Couplet ");
        await AnalyseAsync();

        Analysis = _ => Task.FromResult(StartingAt(Start.AddSeconds(-60)));
        await Get<AnalysisActions>().AnalyseAgainAsync(await SeenAsync());
        await AnalyseAsync();

        HandEdit[] moved =
        [
            new() { Beat = new(65, BeatLabel.Normal) { IsForFamily = true } },
            new() { Artefact = new(61, 63) },
            Points,
            new() { Episode = new(EpisodeKind.VentricularTachycardia, 65, 67, null) },
        ];
        Assert.Equal(moved, Requests[^1].Edits);
        Assert.Equal([new Moment("Couplet", 66)], Requests[^1].ChosenStrips);
    }

    [Fact]
    public async Task The_other_corrections_neither_remove_edits_nor_bring_any()
    {
        await ArriveAsync();
        await EditAsync(Artefact);
        var actions = Get<AnalysisActions>();

        await actions.CorrectAsync(await SeenAsync(), new());
        await AnalyseAsync();

        Assert.Equal([Artefact], Requests[^1].Edits);
        var brought = new Corrections { Edits = [new(7, "someone else", Start) { Change = Points }] };
        await Assert.ThrowsAsync<BadInputException>(async () => await actions.CorrectAsync(await SeenAsync(), brought));
    }

    [Fact]
    public async Task An_edit_that_does_not_fit_is_refused_and_nothing_is_stored()
    {
        await ArriveAsync();
        var seen = await SeenAsync();
        HandEdit[] faulty =
        [
            new(),
            Beat with { Points = new() },
            new() { Beat = new(5.5, BeatLabel.Normal) },
            new() { Beat = new(double.NaN, BeatLabel.Normal) },
            new() { Points = new() { JMs = double.NaN } },
            new() { Points = new() { IsoelectricMs = 10 } },
            new() { Points = new() { StAfterJMs = 20 } },
            new() { Artefact = new(3, 1) },
            new() { Artefact = new(-1, 1) },
            new() { Artefact = new(1, 1e9) },
            new() { Artefact = new(12, 18) },
            new() { Episode = new(EpisodeKind.AtrialFibrillation, 5, 7, null) },
            new() { Episode = Episode.Episode! with { NewKind = EpisodeKind.Pause } },
            new() { Episode = new(EpisodeKind.Pause, 21, 25, null) },
        ];

        foreach (var edit in faulty)
        {
            await Assert.ThrowsAsync<BadInputException>(() => Edits.EditAsync(seen, edit));
        }

        await Assert.ThrowsAsync<BadInputException>(() => Edits.ChooseStripAsync(seen, 15, null));
        await Assert.ThrowsAsync<BadInputException>(() => Edits.ChooseStripAsync(seen, 5, "two\nlines"));
        await Assert.ThrowsAsync<RefusedException>(() => Edits.EditAsync(seen with { Revision = 0 }, Beat));
        Assert.Empty((await StudyAsync()).Corrections.Edits);
    }

    private async Task ArriveAsync()
    {
        Analysis = _ => Task.FromResult(StartingAt(Start));
        await StoreAsync(Samples.Ecg());
        await AnalyseAsync();
    }

    private async Task EditAsync(params HandEdit[] edits)
    {
        foreach (var edit in edits)
        {
            await Edits.EditAsync(await SeenAsync(), edit);

            // No time passes: an edit waits for no quiet time.
            Assert.True(await Get<AnalysisQueue>().AnalyseNextAsync(Cancellation));
        }
    }

    private static StudyResult StartingAt(DateTime start) => Samples.Exercise with
    {
        Header = Samples.Exercise.Header with { StartedAt = start },
        Recording = Samples.Exercise.Recording with { DurationSeconds = 30, Segments = [new(0, 10), new(20, 30)] },
        Rhythm = Samples.Exercise.Rhythm with
        {
            Beats = [new(5, BeatLabel.Ventricular)],
            Episodes = [new(EpisodeKind.VentricularTachycardia, 5, 7), new(EpisodeKind.Pause, 21, 25)],
        },
    };
}
