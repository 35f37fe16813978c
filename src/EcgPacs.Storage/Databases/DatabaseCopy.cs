using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using EcgPacs.Storage.Files;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace EcgPacs.Storage.Databases;

/// <summary>Copies the database as it is at one moment, without making any step wait.</summary>
internal sealed class DatabaseCopy(Database database, StorageSettings settings)
{
    /// <summary>The name of PostgreSQL's copy, in the format that pg_restore reads.</summary>
    public const string DumpFile = "ecgpacs.dump";

    /// <param name="read">Runs on the tables just as they are in the copy.</param>
    public Task<T> WriteAsync<T>(DataFolder target, Func<Records, Task<T>> read, CancellationToken cancellation) =>
        database.IsShared ? DumpAsync(target, read, cancellation) : VacuumAsync(target, read, cancellation);

    /// <summary>Reads in one transaction. SQLite's backup call would start again at each write.</summary>
    private async Task<T> VacuumAsync<T>(
        DataFolder target, Func<Records, Task<T>> read, CancellationToken cancellation)
    {
        File.Delete(target.DatabaseFile);
        await database.ReadAsync(records =>
            records.Database.ExecuteSqlAsync($"VACUUM INTO {target.DatabaseFile}", cancellation));
        Flush(target.DatabaseFile);
        using var copy = new Database(settings, target, TimeProvider.System);
        return await copy.ReadAsync(read);
    }

    private Task<T> DumpAsync<T>(DataFolder target, Func<Records, Task<T>> read, CancellationToken cancellation) =>
        database.ReadSnapshotAsync(async records =>
        {
            var snapshot = await records.Database
                .SqlQueryRaw<string>("""SELECT pg_export_snapshot() AS "Value" """).SingleAsync(cancellation);
            var server = (NpgsqlConnection)records.Database.GetDbConnection();
            await RunAsync(DumpCommand(server, snapshot, target[DumpFile]), cancellation);
            Flush(target[DumpFile]);
            return await read(records);
        });

    /// <summary>The connection goes in variables, since every user of a machine can read a command line.</summary>
    private ProcessStartInfo DumpCommand(NpgsqlConnection server, string snapshot, string file)
    {
        var given = new NpgsqlConnectionStringBuilder(settings.PostgreSql);
        var variables = new Dictionary<string, string?>
        {
            // Of several hosts, only the one that answered knows the snapshot.
            ["PGHOST"] = server.Host,
            ["PGPORT"] = server.Port.ToString(CultureInfo.InvariantCulture),
            ["PGDATABASE"] = server.Database,
            ["PGUSER"] = server.UserName,
            ["PGPASSWORD"] = given.Password,
            ["PGPASSFILE"] = given.Passfile,
            ["PGSSLMODE"] = given.SslMode.ToString().Replace("Verify", "verify-").ToLowerInvariant(),
            ["PGSSLROOTCERT"] = given.RootCertificate,
            ["PGSSLCERT"] = given.SslCertificate,
            ["PGSSLKEY"] = given.SslKey,
        };
        string[] arguments = ["--format=custom", "--no-password", $"--snapshot={snapshot}", $"--file={file}"];
        var start = new ProcessStartInfo("pg_dump", arguments) { RedirectStandardError = true };
        foreach (var (name, value) in variables.Where(variable => variable.Value is not null))
        {
            start.Environment[name] = value;
        }

        return start;
    }

    private static async Task RunAsync(ProcessStartInfo start, CancellationToken cancellation)
    {
        try
        {
            using var process = Process.Start(start)!;
            await using var stop = cancellation.Register(process.Kill);
            var complaint = await process.StandardError.ReadToEndAsync(CancellationToken.None);
            await process.WaitForExitAsync(cancellation);
            if (process.ExitCode != 0)
            {
                throw new IOException($"pg_dump failed. {complaint.Trim()}");
            }
        }
        catch (Win32Exception error)
        {
            throw new IOException("pg_dump cannot be started. Put PostgreSQL's client programs on the PATH.", error);
        }
    }

    private static void Flush(string path)
    {
        using var file = File.OpenWrite(path);
        Disk.Flush(file);
    }
}
