using System.Diagnostics;
using EcgPacs.Engine;
using EcgPacs.Formats;
using EcgPacs.Sdk;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Background;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace EcgPacs.Workflow.Analysis;

/// <summary>Analyses one study: the boundary to the worker processes.</summary>
internal delegate Task<StudyResult> Analyse(AnalysisRequest request, CancellationToken cancellation);

/// <summary>Takes studies that have gone quiet, analyses them, and records each result as a new version.</summary>
internal sealed class AnalysisQueue(
    Database database,
    DataFolder folder,
    Lease lease,
    Analyse analyse,
    Publisher publisher,
    StudyReview review,
    Continuations continuations,
    ServiceMetrics metrics,
    ILoggerFactory logs)
{
    /// <summary>
    /// Far above <see cref="NextStep.MaxCrashes"/>: a service that dies in an analysis seldom dies of it.
    /// </summary>
    public const int MaxStarts = 20;

    private readonly ILogger log = logs.CreateLogger(LogCategories.AnalysisQueue);
    private bool isWarm;

    public Task RunAsync(CancellationToken stopping) =>
        Loop.DrainAsync("Analysing", log, database, () => AnalyseNextAsync(stopping), stopping);

    /// <summary>Analyses the study that has waited longest; false if none is due.</summary>
    public async Task<bool> AnalyseNextAsync(CancellationToken cancellation)
    {
        if (await lease.TakeNextAsync(Lease.Due<StoredStudy>, BeginAsync) is not { } study)
        {
            return false;
        }

        await lease.HoldAsync(study, async () =>
        {
            try
            {
                await (study.Starts > MaxStarts
                    ? FailAsync(
                        study,
                        Invariant($"The service stopped {MaxStarts} times while analysing this study."),
                        isFinal: true)
                    : AnalyseAsync(study, cancellation));
            }
            catch (UnreadableStudyException unreadable)
            {
                await FailAsync(study, unreadable.Cause, isFinal: true);
            }
            catch (Exception error) when (Database.IsOutage(error) || cancellation.IsCancellationRequested)
            {
                // Not the study's fault. It goes to the back of the queue, in case it is after all.
                await EndAsync(study, (records, current) =>
                {
                    current.Starts--;
                    current.QuietAt = records.Now;
                });
                throw;
            }
            catch (Exception error)
            {
                log.Failed("An analysis", error);
                await FailAsync(study, error.Message, isFinal: false);
            }
        });
        return true;
    }

    /// <summary>
    /// After a start, the first analysis waits for a worker and for the compiler. So when a physician opens a study on
    /// a cold node, it is analysed once for nothing, and their first edit is as quick as the others.
    /// </summary>
    public void WarmUp(StoredStudy study)
    {
        if (Interlocked.Exchange(ref isWarm, true))
        {
            return;
        }

        _ = Task.Run(async () =>
        {
            try
            {
                publisher.Render(study, await analyse(RequestFor(study), CancellationToken.None)).Dispose();
            }
            catch (Exception error)
            {
                log.Failed("Warming up", error);
            }
        });
    }

    /// <summary>A sender that was cut off by a restart gets the whole quiet time to send the rest.</summary>
    public static Task ExtendQuietAsync(Records records, TimeSpan quiet) => records.Studies
        .Where(study => study.DueAt != null && study.Starts == 0)
        .ExecuteUpdateAsync(set => set
            .SetProperty(study => study.QuietAt, records.Now + quiet)
            .SetProperty(study => study.DueAt, records.Now + quiet));

    private static Task BeginAsync(Records records, StoredStudy taken)
    {
        taken.Starts++;
        return records.WholeStudies.Include(study => study.Order).Where(study => study.Id == taken.Id)
            .LoadAsync();
    }

    private async Task AnalyseAsync(StoredStudy study, CancellationToken cancellation)
    {
        if (study.IsContinuation())
        {
            await continuations.JoinAsync(study.Id);
            await EndAsync(study, (_, current) => current.Starts = 0);
            return;
        }

        isWarm = true;
        var started = Stopwatch.GetTimestamp();
        var result = await analyse(RequestFor(study), cancellation);
        if (study.Versions.Count > 0 && study.Corrections.HasTimes()
            && (study.StartedAt - result.Header.StartedAt)?.TotalSeconds is { } shift && Math.Abs(shift) > 0.001)
        {
            // An object came or left before the first, so the moments that a person entered are counted anew.
            await EndAsync(study, (_, current) =>
            {
                current.Corrections = current.Corrections.ShiftedBy(shift);
                current.StartedAt = result.Header.StartedAt;
                current.MarkDataChanged();
            });
            return;
        }

        using var draft = publisher.Render(study, result);
        if (await EndAsync(study, (records, current) => publisher.Commit(records, current, draft)))
        {
            log.VersionMade(study.Id, draft.Version.Number, draft.Version.IsIssued);
            metrics.RecordAnalysis("completed", Stopwatch.GetElapsedTime(started));
        }
    }

    private AnalysisRequest RequestFor(StoredStudy study)
    {
        var patient = study.Addressee.Patient;
        var order = study.Addressee.Order is null ? null : study.Order?.Details;
        var ofPatient = new ClinicalData { AgeYears = patient.AgeYearsAt(study.StartedAt), Sex = patient.Sex }
            .FilledFrom(order?.Clinical ?? new());
        var service = study.Addressee.Order?.Service?.Meaning ?? "";
        var ofService = new ClinicalData { Protocol = Stressors.NamedIn(service) is null ? null : service };
        var waveforms = study.ObjectsInUse().Where(item => item.IsWaveform);
        return new([.. waveforms.Select(item => folder[study.Folder, item.FileName])])
        {
            ReadOptions = new() { IsOnePatient = true },
            ClinicalOverrides = study.Corrections.Clinical.FilledFrom(study.Addressee.IsAssigned ? ofPatient : new()),
            ClinicalFallback = ofPatient.FilledFrom(ofService),
            PeakSeconds = study.Corrections.PeakSeconds,
            ExcludedLeads = study.Corrections.ExcludedLeads,
            Edits = [.. study.Corrections.Edits.Select(edit => edit.Change).OfType<HandEdit>()],
            ChosenStrips = [.. study.Corrections.Edits.Select(edit => edit.Strip).OfType<Moment>()],
        };
    }

    private Task<bool> FailAsync(StoredStudy study, string cause, bool isFinal) => EndAsync(study, (records, current) =>
    {
        current.Crashes = isFinal ? NextStep.MaxCrashes : current.Crashes + 1;
        current.Failure = cause;
        current.QuietAt = records.Now + Loop.Backoff(current.Crashes, maxSeconds: 60);
        records.Audit(AuditEvent.Service, AuditAction.AnalysisFailed, study.Id, cause);
        metrics.RecordAnalysis("failed", null);
        if (current.Crashes >= NextStep.MaxCrashes)
        {
            log.StudyStopped(study.Id, StudyState.Failed);
        }
    });

    /// <summary>Gives the study back, and records the outcome unless the study changed while it was analysed.</summary>
    private Task<bool> EndAsync(StoredStudy taken, Action<Records, StoredStudy> outcome) =>
        database.StepAsync(async records =>
    {
        var study = await records.WholeStudies.SingleOrDefaultAsync(study => study.Id == taken.Id);
        if (study is null || study.LeaseToken != taken.LeaseToken)
        {
            return false;
        }

        study.Release();
        var isCurrent = study.Revision == taken.Revision;
        if (isCurrent)
        {
            outcome(records, study);
        }

        await review.ReviewAsync(records, study);
        return isCurrent;
    });
}
