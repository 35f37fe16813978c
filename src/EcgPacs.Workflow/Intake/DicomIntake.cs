using EcgPacs.Dicom;
using EcgPacs.Storage.Databases;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Orders;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Intake;

/// <summary>Answers the associations that peers open: storage, its commitment, the worklist and its steps.</summary>
internal sealed class DicomIntake(
    ServiceSettings settings,
    ObjectIntake objects,
    Worklist worklist,
    PerformedSteps steps,
    CommitmentProvider commitments,
    ArchiveCommitments archives,
    ILoggerFactory logs)
{
    private readonly ILogger log = logs.CreateLogger(LogCategories.DicomIntake);

    public NetworkLimits Limits { get; } = new()
    {
        NegotiationTimeout = TimeSpan.FromSeconds(Math.Min(30, settings.Dicom.IdleSeconds)),
        IdleTimeout = TimeSpan.FromSeconds(settings.Dicom.IdleSeconds),
        MaxObjectBytes = (long)settings.Dicom.MaxObjectMegabytes << 20,
    };

    public Task ServeAsync(Stream stream, string address, CancellationToken stopping) => DicomServer.ServeAsync(
        stream,
        new DicomServices
        {
            Admit = Admit,
            Negotiated = negotiation => Tell(negotiation, address),
            StoresAnything = true,
            Store = (request, cancellation) => StoreAsync(request, address, cancellation),
            FindClasses = [SopClasses.ModalityWorklistFind],
            Find = (request, _) => FindAsync(request, address),
            IgnoresKey = Worklist.IgnoresKey,
            Normalized = new Dictionary<string, NormalizedHandler>
            {
                [SopClasses.PerformedProcedureStep] = (request, _) => AnswerAsync(request, address, PerformAsync),
                [SopClasses.StorageCommitment] = (request, _) => AnswerAsync(request, address, CommitAsync),
            },
            EventLost = _ => log.CommitmentLost(address),
        },
        Limits,
        stopping);

    /// <summary>Success means that the object is on disk. A failure of ours asks the sender to try again.</summary>
    public async Task<DicomStatus> StoreAsync(StoreRequest request, string address, CancellationToken cancellation)
    {
        try
        {
            await objects.TakeAsync(
                file => request.WriteFileAsync(file, cancellation), $"{request.SenderTitle}@{address}");
            return DicomStatus.Success;
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            return DicomStatus.OutOfResources("The disk is full or the database is down. Send it again later.");
        }
    }

    private async Task<NormalizedAnswer> PerformAsync(NormalizedRequest request, string source) =>
        new(await steps.TakeAsync(request, source));

    private async Task<NormalizedAnswer> CommitAsync(NormalizedRequest request, string source) =>
        request.Operation switch
        {
            NormalizedOperation.Action => await commitments.TakeAsync(request, source),
            NormalizedOperation.EventReport => await archives.TakeAsync(request, source),
            _ => new(DicomStatus.UnrecognisedOperation),
        };

    private async Task<NormalizedAnswer> AnswerAsync(
        NormalizedRequest request, string address, Func<NormalizedRequest, string, Task<NormalizedAnswer>> take)
    {
        var source = $"{request.SenderTitle}@{address}";
        try
        {
            var answer = await take(request, source);
            if (!answer.Status.IsAccepted)
            {
                log.Refused($"a request ({request.Operation})", source, answer.Status.ToString());
            }

            return answer;
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            log.Failed($"Answering a request ({request.Operation})", error);
            return new(DicomStatus.ResourceLimitation("The database is down. Send it again later."));
        }
    }

    private Rejection? Admit(AssociationRequest request) =>
        settings.Dicom.CheckCalledTitle && request.CalledTitle != settings.Dicom.AeTitle ? Rejection.UnknownCalledTitle
        : settings.Dicom.AllowedCallingTitles is { Count: > 0 } allowed && !allowed.Contains(request.CallingTitle)
            ? Rejection.UnknownCallingTitle
        : null;

    private void Tell(Negotiation negotiation, string address)
    {
        if (!negotiation.IsUsable)
        {
            log.Refused("an association", address, negotiation.ToString());
        }
    }

    private async IAsyncEnumerable<DicomDataset> FindAsync(FindRequest request, string address)
    {
        List<DicomDataset> answers;
        try
        {
            answers = await worklist.FindAsync(request.Query, $"{request.CallingTitle}@{address}");
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            log.Failed("Answering a worklist query", error);
            throw new DicomStatusException(DicomStatus.OutOfResources("The database is down. Ask again later."), error);
        }

        foreach (var answer in answers)
        {
            yield return answer;
        }
    }
}
