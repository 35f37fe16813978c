using System.Text.Json;
using EcgPacs.Reports;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace EcgPacs.Storage.Databases;

/// <summary>The tables. Change them only inside <see cref="Database.StepAsync{T}"/>. All times are UTC.</summary>
internal abstract class Records(DbContextOptions options) : IdentityUserContext<Account>(options)
{
    public DbSet<Installation> Installation => Set<Installation>();

    public DbSet<StoredStudy> Studies => Set<StoredStudy>();

    public DbSet<StoredObject> Objects => Set<StoredObject>();

    public DbSet<ReportVersion> Versions => Set<ReportVersion>();

    public DbSet<Draft> Drafts => Set<Draft>();

    public DbSet<StoredOrder> Orders => Set<StoredOrder>();

    public DbSet<PerformedStep> PerformedSteps => Set<PerformedStep>();

    public DbSet<OwedCommitment> OwedCommitments => Set<OwedCommitment>();

    public DbSet<AwaitedCommitment> AwaitedCommitments => Set<AwaitedCommitment>();

    public DbSet<KnownPatient> Patients => Set<KnownPatient>();

    public DbSet<ReceivedMessage> Messages => Set<ReceivedMessage>();

    public DbSet<Delivery> Deliveries => Set<Delivery>();

    public DbSet<PeerStatus> Peers => Set<PeerStatus>();

    public DbSet<WatchPosition> WatchPositions => Set<WatchPosition>();

    public DbSet<WatchedStudy> WatchedStudies => Set<WatchedStudy>();

    public DbSet<Import> Imports => Set<Import>();

    public DbSet<AuditEvent> AuditTrail => Set<AuditEvent>();

    public DbSet<ApiToken> ApiTokens => Set<ApiToken>();

    public DbSet<AccessLink> AccessLinks => Set<AccessLink>();

    /// <summary>Studies with their objects, versions and deliveries.</summary>
    public IQueryable<StoredStudy> WholeStudies => Studies
        .Include(study => study.Objects).Include(study => study.Versions).Include(study => study.Deliveries)
        .OrderBy(study => study.Id).AsSplitQuery();

    /// <summary>When the current step got its turn.</summary>
    public DateTime Now { get; set; }

    /// <summary>Adds to the audit trail, in the same transaction as what it tells of.</summary>
    public void Audit(string actor, AuditAction action, long? studyId, string? detail = null) =>
        AuditTrail.Add(new() { At = Now, Actor = actor, Action = action, StudyId = studyId, Detail = detail });

    public override Task<int> SaveChangesAsync(
        bool acceptAllChangesOnSuccess, CancellationToken cancellationToken = default)
    {
        // PostgreSQL refuses a zero character, which would block the step for ever.
        foreach (var property in ChangeTracker.Entries().SelectMany(entry => entry.Properties))
        {
            if (property.CurrentValue is string text && text.Contains('\0'))
            {
                property.CurrentValue = text.Replace('\0', ' ');
            }
        }

        return base.SaveChangesAsync(acceptAllChangesOnSuccess, cancellationToken);
    }

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();
        configurationBuilder.Properties<Enum>().HaveConversion<string>();
        AsJson<Patient>(configurationBuilder);
        AsJson<Order>(configurationBuilder);
        AsJson<OrderDetails>(configurationBuilder);
        AsJson<PerformedWork>(configurationBuilder);
        AsJson<Corrections>(configurationBuilder);
        AsJson<Addressee>(configurationBuilder);
        AsJson<ReportIds>(configurationBuilder);
        AsJson<Signature>(configurationBuilder);
        AsJson<OrderNumber>(configurationBuilder);
        AsJson<Retraction>(configurationBuilder);
        AsJson<SecondTest>(configurationBuilder);
        AsJson<DeliveryBasis>(configurationBuilder);
    }

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        AsClockTime(builder.Entity<StoredStudy>().Property(study => study.StartedAt));
        AsClockTime(builder.Entity<StoredOrder>().Property(order => order.ScheduledAt));
    }

    /// <summary>Stores an immutable value as JSON in one column.</summary>
    private static void AsJson<T>(ModelConfigurationBuilder builder)
        where T : class => builder.Properties<T>().HaveConversion<JsonConverter<T>, ImmutableComparer<T>>();

    /// <summary>A time on another system's clock, whose zone may be unknown.</summary>
    private static void AsClockTime(PropertyBuilder<DateTime?> property) => property.HasConversion(
        new ValueConverter<DateTime, DateTime>(
            time => DateTime.SpecifyKind(time, DateTimeKind.Utc),
            time => DateTime.SpecifyKind(time, DateTimeKind.Unspecified)));

    private sealed class UtcConverter() : ValueConverter<DateTime, DateTime>(
        time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));

    private sealed class JsonConverter<T>() : ValueConverter<T, string>(
        value => JsonSerializer.Serialize(value, StudyJson.Options),
        json => JsonSerializer.Deserialize<T>(json, StudyJson.Options)!);

    private sealed class ImmutableComparer<T>() : ValueComparer<T>(favorStructuralComparisons: false);
}

/// <summary>Each database has its own context, since each has its own migrations.</summary>
internal sealed class SqliteRecords(DbContextOptions<SqliteRecords> options) : Records(options)
{
    /// <summary>For the tool that writes migrations.</summary>
    public SqliteRecords()
        : this(new DbContextOptionsBuilder<SqliteRecords>().UseSqlite().Options)
    {
    }
}

internal sealed class PostgreSqlRecords(DbContextOptions<PostgreSqlRecords> options) : Records(options)
{
    /// <summary>For the tool that writes migrations.</summary>
    public PostgreSqlRecords()
        : this(new DbContextOptionsBuilder<PostgreSqlRecords>().UseNpgsql().Options)
    {
    }
}
