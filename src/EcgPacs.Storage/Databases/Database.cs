using System.Data;
using System.Data.Common;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;

namespace EcgPacs.Storage.Databases;

/// <summary>
/// The service's state. Every change is a step: one short transaction, with no other step running on any node.
/// So an order, a merge and a study that arrive together are seen in some order, and never half. Analysing,
/// rendering and sending happen between steps, under a <see cref="Lease"/>.
/// </summary>
internal sealed class Database : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim turn = new(1);
    private readonly DataFolder folder;
    private readonly TimeProvider clock;
    private readonly DbContextOptions options;
    private TaskCompletionSource wake = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Database(StorageSettings settings, DataFolder folder, TimeProvider clock)
    {
        this.folder = folder;
        this.clock = clock;
        options = settings.PostgreSql is { } connection
            ? new DbContextOptionsBuilder<PostgreSqlRecords>().UseNpgsql(connection).Options
            : new DbContextOptionsBuilder<SqliteRecords>().UseSqlite(SqliteConnectionString).Options;
    }

    public bool IsShared => options is DbContextOptions<PostgreSqlRecords>;

    public DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Completes when this node has queued work, or soon anyway, since other nodes queue work too.</summary>
    public Task NextWake => Volatile.Read(ref wake).Task;

    private string SqliteConnectionString =>
        new SqliteConnectionStringBuilder { DataSource = folder.DatabaseFile }.ToString();

    /// <summary>Whether the disk or the database failed, so that the same work may succeed later.</summary>
    public static bool IsOutage(Exception error) =>
        error is DbException or DbUpdateException or IOException or UnauthorizedAccessException or TimeoutException
        || (error is InvalidOperationException { InnerException: { } cause } && IsOutage(cause));

    /// <summary>An outage, as a command tells of it.</summary>
    public static IOException Unusable(Exception outage) =>
        new($"The database cannot be used: {outage.GetBaseException().Message}", outage);

    /// <summary>The tables, for reading.</summary>
    public Records Open() => options is DbContextOptions<PostgreSqlRecords> shared
        ? new PostgreSqlRecords(shared) { Now = Now }
        : new SqliteRecords((DbContextOptions<SqliteRecords>)options) { Now = Now };

    public async Task<T> ReadAsync<T>(Func<Records, Task<T>> query)
    {
        await using var records = Open();
        return await query(records);
    }

    /// <summary>Reads with several statements, such as a split query, that must all see the same state.</summary>
    public async Task<T> ReadSnapshotAsync<T>(Func<Records, Task<T>> query)
    {
        await using var records = Open();
        await records.Database.OpenConnectionAsync();
        var connection = records.Database.GetDbConnection();
        await using var snapshot = connection is SqliteConnection sqlite
            ? sqlite.BeginTransaction(deferred: true)
            : await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        await records.Database.UseTransactionAsync(snapshot);
        return await query(records);
    }

    /// <summary>Runs a step. When this returns, what it changed is on disk; when it throws, nothing changed.</summary>
    public async Task<T> StepAsync<T>(Func<Records, Task<T>> step)
    {
        await turn.WaitAsync();
        try
        {
            await using var records = Open();
            await using var transaction = await BeginAsync(records);
            records.Now = Now;
            var result = await step(records);
            await records.SaveChangesAsync();
            await transaction.CommitAsync();
            if (records.ChangeTracker.Entries().Any(entry => entry.Entity is Work work && work.DueAt <= records.Now))
            {
                Interlocked.Exchange(ref wake, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
            }

            return result;
        }
        catch (Exception error) when (IsReadOnlySession(error))
        {
            CloseIdleSessions();
            throw;
        }
        finally
        {
            turn.Release();
        }
    }

    public Task StepAsync(Func<Records, Task> step) => StepAsync(async records =>
    {
        await step(records);
        return true;
    });

    /// <summary>Throws unless the tables can be changed. It changes nothing.</summary>
    public Task ProbeAsync() => StepAsync(records =>
        records.Database.ExecuteSqlRawAsync("""UPDATE "Installation" SET "Id" = "Id" WHERE 1 = 0"""));

    /// <summary>Records an event that changes nothing else, such as a read, as a step of its own.</summary>
    public Task AuditAsync(string actor, AuditAction action, long? studyId, string? detail = null) =>
        StepAsync(records =>
        {
            records.Audit(actor, action, studyId, detail);
            return Task.CompletedTask;
        });

    /// <summary>Waits for a <see cref="NextWake"/> that was taken before looking for work.</summary>
    public static async Task WaitAsync(Task nextWake, CancellationToken cancellation)
    {
        await nextWake.WaitAsync(PollInterval, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
    }

    public void Dispose()
    {
        turn.Dispose();
        if (!IsShared)
        {
            // Closing the last connection folds the write-ahead log into the database file.
            using var connection = new SqliteConnection(SqliteConnectionString);
            SqliteConnection.ClearPool(connection);
        }
    }

    private static bool IsReadOnlySession(Exception error) =>
        error.GetBaseException() is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction };

    /// <summary>A session that began read-only stays so, although the database may be writable again.</summary>
    private void CloseIdleSessions()
    {
        using var records = Open();
        NpgsqlConnection.ClearPool((NpgsqlConnection)records.Database.GetDbConnection());
    }

    private async Task<IDbContextTransaction> BeginAsync(Records records)
    {
        if (!IsShared)
        {
            // SQLite's transactions take its one write lock at once.
            await records.Database.OpenConnectionAsync();
            await records.Database.ExecuteSqlRawAsync("PRAGMA synchronous = FULL");
            return await records.Database.BeginTransactionAsync();
        }

        // The time limit frees the lock of a node that froze or lost its network.
        var transaction = await records.Database.BeginTransactionAsync();
        await records.Database.ExecuteSqlRawAsync(
            """SET LOCAL idle_in_transaction_session_timeout = '20s'; SELECT 1 FROM "Installation" FOR UPDATE""");
        return transaction;
    }
}
