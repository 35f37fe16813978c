using System.Data.Common;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Workflow.Telemetry;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Upkeep;

/// <summary>
/// Whether this node can take new work and let people sign in. A peer that is down does not count: its work waits.
/// </summary>
internal sealed class NodeHealth(Database database, DataFolder folder, ILoggerFactory logs)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly ILogger log = logs.CreateLogger(LogCategories.Service);
    private readonly Lock gate = new();
    private Task<string?>? looking;
    private string? lastCause;

    /// <summary>What is wrong, in words that anyone may read; null if nothing is. The log has the cause.</summary>
    public async Task<string?> FindFaultAsync()
    {
        Task<string?> current;
        lock (gate)
        {
            // Callers share a look, since anyone may ask, and each look writes to the disk.
            current = looking = looking is { IsCompleted: false } ? looking : Task.Run(LookAsync);
        }

        try
        {
            return await current.WaitAsync(Patience);
        }
        catch (TimeoutException)
        {
            return "The database or the data folder does not answer.";
        }
    }

    private async Task<string?> LookAsync()
    {
        var fault = "The data folder cannot be written.";
        try
        {
            if (folder.IsFull)
            {
                return "The disk is full.";
            }

            DataFolder.Probe(folder["incoming"]);
            fault = "The database cannot be reached or written.";
            await database.ProbeAsync();
            fault = "A file in keys/ cannot be used, so nobody can sign in.";
            new KeyFolder(folder.Root).CountKeys();
            lastCause = null;
            return null;
        }
        catch (Exception error) when (Database.IsOutage(error) || error is InvalidDataException)
        {
            // A database's causes follow each other, as when it drops its connections to turn read-only.
            var cause = (error as InvalidDataException ?? error.GetBaseException()).Message;
            var known = error.GetBaseException() is DbException ? cause : fault;
            if (known != lastCause)
            {
                log.Unhealthy(fault, cause);
            }

            lastCause = known;
            return fault;
        }
    }
}
