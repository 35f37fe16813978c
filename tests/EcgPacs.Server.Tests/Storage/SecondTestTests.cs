using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Upkeep;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

public sealed class SecondTestTests : Hospital
{
    private const string Second = "1.9";

    [Fact]
    public async Task It_is_held_and_cannot_be_signed_until_a_person_settles_it()
    {
        await ArriveAfterSignedFirstAsync();

        await Assert.ThrowsAsync<RefusedException>(() => SignAsync(Second));

        Assert.Equal(StudyState.Held, (await StudyAsync(Second)).State);
        Assert.Equal(["P1 O1 F"], Chart.Story);
    }

    [Fact]
    public async Task Of_two_that_arrive_together_one_is_held_until_the_other_is_withdrawn()
    {
        await OrderAsync(1, "P1", hasFiller: true);
        await StoreAsync(Ecg());
        await StoreAsync(Ecg(study: Second));
        await DeliverAsync();
        Assert.Equal(StudyUid, Assert.Single(Chart.Results).Value.StudyUid);

        await WithdrawAsync();
        await DeliverAsync();

        Assert.Equal(["P1 O1 P", "P1 O1 W", "P1 O1 P"], Chart.Story);
        Assert.Equal(Second, Assert.Single(Chart.Results).Value.StudyUid);
    }

    [Fact]
    public async Task Beside_the_first_it_has_a_number_of_its_own()
    {
        await ArriveAfterSignedFirstAsync();

        await SettleAsync(Second, SecondTestRole.Beside);
        await DeliverAsync();

        Assert.Equal(["F", "P"], Chart.Results.Values.Select(result => result.Status));
        await AssertAuditedAsync(AuditAction.SecondTestSettled);
    }

    [Fact]
    public async Task It_replaces_a_signed_first_only_once_it_is_signed_too()
    {
        await ArriveAfterSignedFirstAsync();

        await SettleAsync(Second, SecondTestRole.Replaces);
        await DeliverAsync();
        Assert.Equal(["P1 O1 F"], Chart.Story);
        await SignAsync(Second);
        await DeliverAsync();

        Assert.Equal(["P1 O1 F", "P1 O1 W", "P1 O1 F"], Chart.Story);
        Assert.Equal(Second, Assert.Single(Chart.Results).Value.StudyUid);
        Assert.Equal(StudyState.Withdrawn, (await StudyAsync()).State);
        Assert.Equal("113001", TitleOf(Assert.Single(Pacs.RejectionNotes)));
    }

    [Fact]
    public async Task The_first_asks_for_a_signature_when_its_replacement_turns_out_to_be_anothers()
    {
        await ArriveAfterSignedFirstAsync();
        await SettleAsync(Second, SecondTestRole.Replaces);
        await DeliverAsync();
        await SignAsync(Second);
        await DeliverAsync();

        await AssignAsync("P2", Second);
        await DeliverAsync();
        Assert.Empty(Chart.Results);
        Assert.Equal(StudyState.ChangedSinceSigned, (await StudyAsync()).State);
        await SignAsync();
        await DeliverAsync();

        Assert.Equal(StudyUid, Assert.Single(Chart.Results).Value.StudyUid);
    }

    [Fact]
    public async Task As_a_continuation_its_waveforms_and_late_ones_are_analysed_with_the_first_until_that_is_undone()
    {
        await ArriveAfterSignedFirstAsync();

        await SettleAsync(Second, SecondTestRole.Continues);
        await StoreAsync(Ecg(2, study: Second));
        await DeliverAsync();
        Assert.Equal(3, Requests[^1].Files.Count(File.Exists));
        await SignAsync();
        await DeliverAsync();
        Assert.Equal(["P1 O1 F", "P1 O1 C"], Chart.Story);

        await SettleAsync(Second, SecondTestRole.Beside);
        await DeliverAsync();

        Assert.Equal("P1 O1 W", Chart.Story.ElementAt(2));
        Assert.Single((await StudyAsync()).ObjectsInUse());
    }

    [Fact]
    public async Task A_test_of_another_day_continues_nothing()
    {
        await ArriveAfterSignedFirstAsync(laterMinutes: 24 * 60);

        await Assert.ThrowsAsync<RefusedException>(() => SettleAsync(Second, SecondTestRole.Continues));
    }

    [Fact]
    public async Task It_is_held_even_when_retention_has_removed_the_first()
    {
        Settings.Retention.StudyDays = 1;
        await OrderAsync(1, "P1", hasFiller: true);
        await StoreAsync(Ecg());
        await DeliverAsync();
        Clock.Advance(TimeSpan.FromDays(2));
        await Get<Retention>().SweepAsync(Cancellation);

        await StoreAsync(Ecg(study: Second));
        await DeliverAsync();
        Assert.Equal(StudyState.Held, Assert.Single(await AllAsync<StoredStudy>()).State);
        await SettleAsync(Second, SecondTestRole.Beside);
        await DeliverAsync();

        Assert.Equal(2, Chart.Results.Count);
    }

    private async Task ArriveAfterSignedFirstAsync(int laterMinutes = 15)
    {
        await OrderAsync(1, "P1", hasFiller: true);
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SignAsync();
        await DeliverAsync();
        var header = Exercise.Header with { StartedAt = Exercise.Header.StartedAt?.AddMinutes(laterMinutes) };
        var folder = (await StudyAsync()).Folder[^32..];
        Analysis = request => Task.FromResult(
            request.Files[0].Contains(folder, StringComparison.Ordinal) ? Exercise : Exercise with { Header = header });
        await StoreAsync(Ecg(study: Second));
        await DeliverAsync();
    }
}
