using System.Collections.Frozen;
using System.Diagnostics;
using EcgPacs.Engine;
using EcgPacs.Engine.Workers;
using EcgPacs.Formats;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Worker;

/// <summary>Answers the host's requests, one at a time.</summary>
internal sealed class RequestHandler(LoadedPlugins plugins)
{
    private const int MaxMessageLength = 500;

    private AnalysisContext? study;

    public object Handle(WorkerRequest request) => request switch
    {
        OpenStudy open => Open(open.Request),
        DescribePlugin describe => Describe(describe),
        RunPlugin run => Run(run),
        _ => throw new UnreachableException(),
    };

    private OpenedStudy Open(AnalysisRequest request)
    {
        if (study is not null)
        {
            // The samples are most of the heap: without this, two studies would be in memory at once.
            study = null;
            GC.Collect();
        }

        try
        {
            (study, var result) = StudyPreparation.Prepare(request);
            return new OpenedStudy(result);
        }
        catch (UnreadableStudyException error)
        {
            return new OpenedStudy(null, error.Path, error.Cause, error.HasNoWaveform);
        }
    }

    private DescribedPlugin Describe(DescribePlugin request)
    {
        try
        {
            return new DescribedPlugin(plugins.Load(request.Folder).Description);
        }
        catch (Exception error) when (IsSurvivable(error))
        {
            return new DescribedPlugin(null, Explain(error));
        }
    }

    private PluginOutcome Run(RunPlugin request)
    {
        var context = study! with
        {
            Settings = request.Settings.ToFrozenDictionary(StringComparer.OrdinalIgnoreCase),
            Results = request.Results,
        };
        var timeLimit = TimeSpan.FromSeconds(request.TimeLimitSeconds);
        using var timeUp = new CancellationTokenSource(timeLimit);
        try
        {
            var result = PluginCall.Run(plugins.Load(request.Folder), context, timeUp.Token);
            timeUp.Token.ThrowIfCancellationRequested();
            return result.IsApplicable
                ? new PluginOutcome(AnalysisStatus.Completed, Result: result)
                {
                    Strips = [.. Strips.At(result.Moments, context.Recording)],
                }
                : new PluginOutcome(AnalysisStatus.NotApplicable, result.Summary);
        }
        catch (Exception error) when (IsSurvivable(error))
        {
            return new PluginOutcome(
                AnalysisStatus.Failed,
                timeUp.IsCancellationRequested ? WorkerProcess.TimeOutReason(timeLimit) : Explain(error));
        }
    }

    private static bool IsSurvivable(Exception error) => error.GetBaseException() is not OutOfMemoryException;

    private static string Explain(Exception error)
    {
        var cause = error.GetBaseException();
        var message = cause.Message.ReplaceLineEndings(" ").Trim();
        message = message.Length > MaxMessageLength ? $"{message[..MaxMessageLength]}…" : message;

        // The host's own checks throw this type, with a message that is already a whole explanation.
        return cause is InvalidDataException ? message : $"It threw {cause.GetType().Name}: {message}";
    }
}
