using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Deliveries;
using static System.FormattableString;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>
/// Random runs of all that can happen to orders, studies and peers. The strict peers check each message as it comes.
/// The model knows only whose each study is, and at rest the peers must agree with it.
/// </summary>
public sealed class RandomRunTests : Hospital
{
    private const int StepsPerRun = 70;
    private const int MostOrders = 4;
    private const int MostStudies = 4;

    private readonly List<string> patients = ["P1", "P2", "P3", "P4"];
    private readonly List<string> orderedFor = [];
    private readonly Dictionary<string, string> owners = [];
    private Random random = new(0);
    private int objectCount;

    /// <summary>For a longer search, set ECG_RANDOM_RUNS to the number of seeds.</summary>
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(
        1, int.TryParse(Environment.GetEnvironmentVariable("ECG_RANDOM_RUNS"), out var runs) ? runs : 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task At_rest_every_peer_holds_the_right_results(int seed)
    {
        random = new(seed);
        await ArriveAsync();
        for (var step = 0; step < StepsPerRun; step++)
        {
            await UnlessRefusedAsync(Pick(Happenings()));
        }

        await ComeToRestAsync();
        AssertNobodyHoldsAnothersResult();

        await SignAllAsync();
        await ComeToRestAsync();
        AssertNobodyHoldsAnothersResult();
        AssertEachHoldsTheLastSignatures();
    }

    private static async Task UnlessRefusedAsync(Func<Task> action)
    {
        try
        {
            await action();
        }
        catch (RefusedException)
        {
            // A person tried what the study's state does not allow, and nothing has changed.
        }
    }

    private Func<Task>[] Happenings()
    {
        var study = Pick([.. owners.Keys]);
        var peer = Pick(Peers);
        return
        [
            DeliverAsync, DeliverAsync, DeliverAsync, DeliverAsync, DeliverAsync, AnalyseAsync,
            ArriveAsync, PlaceOrderAsync, PlaceOrderAsync, CancelOrderAsync, MergeTwoAsync,
            () => StoreAsync(Ecg(++objectCount, owners[study], study, accession: "")),
            () => SendAsync(Message("ADT^A08", Pid(owners[study], Invariant($"Sample^Name{random.Next(3)}")))),
            () => SignAsync(study), () => SignAsync(study), () => SignAsync(study),
            () => CorrectAsync(random.Next(100, 500), study),
            () => MoveAsync(study),
            () => AttachAsync(Invariant($"O{random.Next(MostOrders + 1)}"), study),
            () => WithdrawAsync(study),
            () => SettleAsync(study, Pick([SecondTestRole.Replaces, SecondTestRole.Beside])),
            () => Task.FromResult(peer.IsDown = !peer.IsDown && random.Next(2) == 0),
            () => Task.Run(() => peer.Mishaps.Enqueue(Pick(Enum.GetValues<Mishap>()))),
            () => Task.Run(() => Chart.Mishaps.Enqueue(Pick(Enum.GetValues<Mishap>()))),
            RetryParkedAsync,
        ];
    }

    /// <summary>Most tests are of the patient whose order they name, which may be yet to come.</summary>
    private Task ArriveAsync()
    {
        if (owners.Count == MostStudies)
        {
            return Task.CompletedTask;
        }

        var uid = Invariant($"1.{owners.Count + 1}");
        var order = random.Next(Math.Min(orderedFor.Count + 1, MostOrders));
        owners[uid] = order < orderedFor.Count && random.Next(5) > 0 ? orderedFor[order] : Pick([.. patients]);
        return StoreAsync(Ecg(++objectCount, owners[uid], uid, Invariant($"A{order + 1}")));
    }

    private Task PlaceOrderAsync()
    {
        if (orderedFor.Count == MostOrders)
        {
            return Task.CompletedTask;
        }

        orderedFor.Add(Pick([.. owners.Values]));
        return OrderAsync(orderedFor.Count, orderedFor[^1], hasFiller: random.Next(2) == 0);
    }

    private Task CancelOrderAsync() => random.Next(2 * MostOrders) is var order && order < orderedFor.Count
        ? OrderAsync(order + 1, orderedFor[order], control: "CA")
        : Task.CompletedTask;

    private Task MergeTwoAsync()
    {
        if (patients.Count <= 2)
        {
            return Task.CompletedTask;
        }

        var retired = Pick([.. patients]);
        patients.Remove(retired);
        var surviving = Pick([.. patients]);
        owners.Keys.Where(study => owners[study] == retired).ToList().ForEach(study => owners[study] = surviving);
        var moved = orderedFor.ConvertAll(patient => patient == retired ? surviving : patient);
        orderedFor.Clear();
        orderedFor.AddRange(moved);
        return MergeAsync(retired, surviving);
    }

    private async Task MoveAsync(string study)
    {
        owners[study] = Pick([.. patients]);
        await AssignAsync(owners[study], study);
        await (random.Next(2) == 0 ? AttachAsync(null, study) : Task.CompletedTask);
    }

    private async Task RetryParkedAsync()
    {
        foreach (var parked in (await AllAsync<Delivery>()).Where(one => one.State == DeliveryState.Parked))
        {
            await UnlessRefusedAsync(() => Get<DeliveryActions>().RetryAsync(parked.Id, "nurse"));
        }
    }

    /// <summary>The peers recover, and a person clears Needs attention.</summary>
    private async Task ComeToRestAsync()
    {
        foreach (var peer in Peers)
        {
            peer.IsDown = false;
            peer.Mishaps.Clear();
        }

        Clock.Advance(TimeSpan.FromHours(1));
        await DeliverAsync();
        while ((await AllAsync<StoredStudy>()).Find(study => study.State == StudyState.Held) is { } held)
        {
            var uid = held.StudyInstanceUid;
            await (held.SecondTest is null ? AttachAsync(null, uid) : SettleAsync(uid, SecondTestRole.Beside));
            await DeliverAsync();
        }

        await RetryParkedAsync();
        foreach (var outdated in (await AllAsync<Delivery>()).Where(one => one.State == DeliveryState.Parked))
        {
            // As the refusal of its retry advises.
            var study = (await AllAsync<StoredStudy>()).Single(study => study.Id == outdated.StudyId);
            await Get<AnalysisActions>().AnalyseAgainAsync(await SeenAsync(study.StudyInstanceUid));
        }

        Clock.Advance(TimeSpan.FromHours(1));
        await DeliverAsync();
        Assert.DoesNotContain(await AllAsync<Delivery>(), delivery => delivery.State == DeliveryState.Pending);
    }

    private async Task SignAllAsync()
    {
        foreach (var uid in owners.Keys)
        {
            await AnalyseAsync();
            if ((await StudyAsync(uid)).SecondTest is not null)
            {
                await SettleAsync(uid, SecondTestRole.Beside);
                await AnalyseAsync();
            }

            await SignAsync(uid, $"Last word on {uid}.");
        }
    }

    private void AssertNobodyHoldsAnothersResult()
    {
        foreach (var ehr in new[] { Chart, Portal })
        {
            Assert.All(ehr.Results.Values, result => Assert.Equal(owners[result.StudyUid!], result.Patient));
            Assert.Distinct(ehr.Results.Values.Select(result => result.StudyUid));
        }

        Assert.All(Portal.Results.Values, result => Assert.True(result.IsFinal));
        Assert.All(Chart.Documents.Values, document => Assert.Equal(
            Chart.Results.GetValueOrDefault(document.Number)?.Patient ?? document.Patient, document.Patient));
        Assert.All(
            Pacs.Reports.Values,
            report => Assert.Equal(owners[report.GetString(Tags.StudyInstanceUID)!], Pacs.PatientOf(report)));
    }

    private void AssertEachHoldsTheLastSignatures()
    {
        Assert.Equal(
            Chart.Results.Values.Select(result => (result.Number, result.Patient, result.IsFinal)).Order(),
            Chart.Documents.Values.Select(document => (document.Number, document.Patient, document.IsFinal)).Order());
        foreach (var (ehr, uid) in new[] { Chart, Portal }.SelectMany(_ => owners.Keys, (ehr, uid) => (ehr, uid)))
        {
            var result = Assert.Single(ehr.Results.Values, result => result.StudyUid == uid);
            Assert.Contains($"Last word on {uid}.", result.Message.ToString());
            var report = Pacs.Reports.Values.Where(one => one.GetString(Tags.StudyInstanceUID) == uid)
                .MaxBy(one => one.GetInt(Tags.InstanceNumber))!;
            Assert.Equal(
                ("VERIFIED", result.Message.Find("OBR")![18].Value),
                (report.GetString(Tags.VerificationFlag), report.GetString(Tags.AccessionNumber)));
        }
    }

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];
}
