using System.Text;
using EcgPacs.Dicom;
using EcgPacs.Engine;
using EcgPacs.Hl7;
using EcgPacs.Server.Hosting;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace EcgPacs.Server.Tests;

/// <summary>
/// The service's parts on a real database and folder, with no ports and no loops. A test runs each step itself and
/// moves the clock, so it can put any event between any two others.
/// </summary>
public abstract class Site : IAsyncLifetime
{
    private readonly TemporaryFolder folder = new();
    private ServiceProvider services = null!;

    internal ServiceSettings Settings { get; } = new() { Ehrs = [new() { Name = "ehr", Host = "127.0.0.1" }] };

    internal FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 3, 1, 10, 0, 0, TimeSpan.Zero));

    internal FakePeer Ehr { get; } = new("ehr");

    /// <summary>Stands in for the worker processes.</summary>
    internal Func<AnalysisRequest, Task<StudyResult>> Analysis { get; set; } = _ => Task.FromResult(Samples.Exercise);

    internal List<AnalysisRequest> Requests { get; } = [];

    internal static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        Settings.DataDirectory = folder.Path;
        await TestDatabase.CreateAsync(Settings);
        services = NewNode();
        Get<DataFolder>().Open();
        if (!File.Exists(Get<DataFolder>().DatabaseFile))
        {
            await Get<Schema>().PrepareAsync(Cancellation);
        }
    }

    public virtual async ValueTask DisposeAsync()
    {
        await services.DisposeAsync();
        folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The parts of another node, on the same database and folder.</summary>
    internal ServiceProvider NewNode() => Service.AddParts(new ServiceCollection(), Settings)
        .AddSingleton<TimeProvider>(Clock)
        .AddSingleton<Analyse>((request, _) =>
        {
            Requests.Add(request);
            return Analysis(request);
        })
        .BuildServiceProvider();

    internal T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    internal Task<T> ReadAsync<T>(Func<Records, Task<T>> query) => Get<Database>().ReadAsync(query);

    internal Task<List<T>> AllAsync<T>()
        where T : class => ReadAsync(records => records.Set<T>().ToListAsync());

    internal Task<StoredStudy> StudyAsync(string uid = Samples.StudyUid) =>
        ReadAsync(records => records.WholeStudies.SingleAsync(study => study.StudyInstanceUid == uid));

    internal async Task<SeenStudy> SeenAsync(string uid = Samples.StudyUid) =>
        await StudyAsync(uid) is var study ? new(study.Id, study.Revision, "nurse") : null!;

    internal Task<long?> StoreAsync(DicomDataset dataset, string syntax = TransferSyntaxes.ExplicitLittleEndian) =>
        StoreAsync(new DicomFile(dataset, syntax).ToBytes());

    internal Task<long?> StoreAsync(byte[] bytes) =>
        Get<ObjectIntake>().TakeAsync(file => file.WriteAsync(bytes).AsTask(), "device");

    internal async Task<Acknowledgement> AnswerToAsync(string message) =>
        Acknowledgement.Read((await Get<MessageIntake>().TakeAsync(Encoding.UTF8.GetBytes(message), "his"))!)!;

    internal async Task SendAsync(string message) =>
        Assert.Equal("AA", await AnswerToAsync(message) is var answer ? answer.Code + answer.Text : "");

    /// <summary>Lets the studies go quiet, and analyses them.</summary>
    internal async Task AnalyseAsync()
    {
        Clock.Advance(TimeSpan.FromMinutes(1));
        while (await Get<AnalysisQueue>().AnalyseNextAsync(Cancellation))
        {
        }
    }

    /// <summary>Does all that is due after a minute.</summary>
    internal async Task WorkAsync()
    {
        await AnalyseAsync();
        while (await SendNextAsync() is not (null or Outcome.Unavailable))
        {
        }
    }

    internal Task<Outcome?> SendNextAsync() => Get<DeliveryQueue>().SendNextAsync(Ehr, Cancellation);

    /// <summary>Makes something happen in the middle of the next analysis.</summary>
    internal void DuringAnalysis(Func<Task> happening)
    {
        var usual = Analysis;
        Analysis = async request =>
        {
            Analysis = usual;
            await happening();
            return await usual(request);
        };
    }

    internal async Task AssertAuditedAsync(AuditAction action, string actor = "nurse") =>
        Assert.Contains(await AllAsync<AuditEvent>(), line => line.Action == action && line.Actor == actor);
}
