using EcgPacs.Conformance;
using EcgPacs.Storage.Databases;
using Microsoft.EntityFrameworkCore;
using Npgsql;

[assembly: AssemblyFixture(typeof(PostgreSqlServer))]

namespace EcgPacs.Conformance;

/// <summary>
/// Debian's PostgreSQL in a temporary folder, on a free port. It starts when a test first asks for it.
/// </summary>
public sealed class PostgreSqlServer : IAsyncDisposable
{
    private const string Versions = "/usr/lib/postgresql";

    private readonly TemporaryFolder folder = new();
    private readonly int port = Daemon.FreePort();
    private readonly Lazy<Task<Daemon>> running;
    private readonly Lazy<Task<string>> migrated;

    public PostgreSqlServer() => (running, migrated) = (new(StartAsync), new(MigrateTemplateAsync));

    /// <summary>The connection string of a new database.</summary>
    /// <param name="hasTables">Copies the empty tables, which is quicker than migrating again.</param>
    public static async Task<string> NewDatabaseAsync(bool hasTables = false)
    {
        Assert.SkipUnless(Directory.Exists(Versions), "PostgreSQL is not installed.");
        var server = (await TestContext.Current.GetFixture<PostgreSqlServer>())!;
        await server.running.Value;
        var name = $"test{Guid.NewGuid():N}";
        var template = hasTables ? await server.migrated.Value : "template0";
        await ExecuteAsync(server.ConnectionString("postgres"), $"CREATE DATABASE {name} TEMPLATE {template}");
        return server.ConnectionString(name);
    }

    /// <summary>The connection string of a new database that holds a plain SQL dump.</summary>
    public static async Task<string> RestoreAsync(string dumpFile)
    {
        var connectionString = await NewDatabaseAsync();
        var address = AddressOf(connectionString);
        await Command.OutputOfAsync(
            Prerequisite.Tool("psql"), "--no-psqlrc", "--set=ON_ERROR_STOP=1", "--file", dumpFile, address);
        return connectionString;
    }

    /// <summary>The connection string of a new database that holds what `ecgpacs backup` wrote.</summary>
    public static async Task<string> RestoreBackupAsync(string dumpFile)
    {
        var connectionString = await NewDatabaseAsync();
        var address = AddressOf(connectionString);
        await Command.OutputOfAsync(
            Prerequisite.Tool("pg_restore"), "--no-owner", "--single-transaction", "--dbname", address, dumpFile);
        return connectionString;
    }

    /// <summary>A database turns read-only with new sessions, as after a failover. Turning back ends none.</summary>
    public static Task SetReadOnlyAsync(string connectionString, bool isReadOnly)
    {
        var name = new NpgsqlConnectionStringBuilder(connectionString).Database;
        return ExecuteAsync(
            new NpgsqlConnectionStringBuilder(connectionString) { Database = "postgres" }.ToString(),
            $"ALTER DATABASE {name} SET default_transaction_read_only = {isReadOnly}",
            $"SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = '{name}' AND {isReadOnly}");
    }

    /// <summary>Cuts a database off from its users, or lets them back in.</summary>
    public static Task SetReachableAsync(string connectionString, bool isReachable)
    {
        var name = new NpgsqlConnectionStringBuilder(connectionString).Database;
        return ExecuteAsync(
            new NpgsqlConnectionStringBuilder(connectionString) { Database = "postgres" }.ToString(),
            $"ALTER DATABASE {name} ALLOW_CONNECTIONS {isReachable}",
            $"SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = '{name}'");
    }

    public async ValueTask DisposeAsync()
    {
        if (running is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            using var server = await running.Value;
            await server.StopAsync("QUIT");
        }

        folder.Dispose();
    }

    private static string AddressOf(string connectionString)
    {
        var parts = new NpgsqlConnectionStringBuilder(connectionString);
        return $"postgresql://{parts.Username}@{parts.Host}:{Daemon.Text(parts.Port)}/{parts.Database}";
    }

    private static async Task ExecuteAsync(string connectionString, params string[] statements)
    {
        await using var connection = new NpgsqlConnection(connectionString);
        await connection.OpenAsync();
        foreach (var statement in statements)
        {
            await using var command = new NpgsqlCommand(statement, connection);
            await command.ExecuteNonQueryAsync();
        }
    }

    private string ConnectionString(string database) =>
        $"Host=127.0.0.1;Port={Daemon.Text(port)};Username=ecgpacs;Database={database}";

    private async Task<string> MigrateTemplateAsync()
    {
        const string Name = "migrated";
        await ExecuteAsync(ConnectionString("postgres"), $"CREATE DATABASE {Name}");

        // A database cannot be copied while it has a connection.
        await using var records = new PostgreSqlRecords(new DbContextOptionsBuilder<PostgreSqlRecords>()
            .UseNpgsql($"{ConnectionString(Name)};Pooling=false").Options);
        await records.Database.MigrateAsync();
        return Name;
    }

    private async Task<Daemon> StartAsync()
    {
        var programs = Path.Combine(Directory.GetDirectories(Versions).Max()!, "bin");

        // PostgreSQL does not run as root.
        string[] asUser = Environment.IsPrivilegedProcess
            ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"]
            : [];
        if (Environment.IsPrivilegedProcess)
        {
            await Command.OutputOfAsync("chown", "postgres", folder.Path);
        }

        string[] options = ["-U", "ecgpacs", "--auth=trust", "--no-sync", "-E", "UTF8", "--locale=C"];
        await Command.OutputOfAsync("env", [.. asUser, $"{programs}/initdb", "-D", folder.Path, .. options]);
        string[] listening = ["-h", "127.0.0.1", "-p", Daemon.Text(port), "-k", "", "-N", "500"];
        var server = new Daemon(
            "env", [.. asUser, $"{programs}/postgres", "-D", folder.Path, .. listening, "-c", "fsync=off"]);
        server.Restart();
        await server.WaitAsync(
            "PostgreSQL",
            () => Task.FromResult(server.Output.Contains("ready to accept connections", StringComparison.Ordinal)));
        return server;
    }
}
