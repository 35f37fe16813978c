using System.ComponentModel.DataAnnotations;
using EcgPacs.Engine;
using EcgPacs.Reports;
using EcgPacs.Storage;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Settings;

/// <summary>Everything that a site can set. docs/settings.md explains each key, and a test holds it to that.</summary>
public sealed class ServiceSettings : IValidatableObject
{
    /// <summary>The name of the report folder among the peers.</summary>
    internal const string FolderPeerName = "folder";

    /// <summary>Where reports go in the data folder, if they go nowhere else.</summary>
    internal const string OwnReportFolder = "reports";

    [Required]
    public string DataDirectory { get; set; } = "ecgpacs-data";

    /// <summary>
    /// A folder that gets every report. With no peer it is "reports" in the data folder.
    /// </summary>
    public string? ReportDirectory { get; set; }

    public DicomSettings Dicom { get; set; } = new();

    public Hl7Settings Hl7 { get; set; } = new();

    public WebSettings Web { get; set; } = new();

    public IList<ArchiveSettings> Archives { get; set; } = [];

    public IList<EhrSettings> Ehrs { get; set; } = [];

    public IList<ImportFolderSettings> ImportFolders { get; set; } = [];

    public IList<FhirServerSettings> FhirServers { get; set; } = [];

    public OrderSettings Orders { get; set; } = new();

    public DeliverySettings Delivery { get; set; } = new();

    public IList<string> PluginDirectories { get; set; } = [];

    public IDictionary<string, PluginOptions> Plugins { get; set; } = new Dictionary<string, PluginOptions>();

    public AnalysisSettings Analysis { get; set; } = new();

    public ReportOptions Reports { get; set; } = new();

    public StorageSettings Storage { get; set; } = new();

    public RetentionSettings Retention { get; set; } = new();

    public LoggingSettings Logging { get; set; } = new();

    public TelemetrySettings Telemetry { get; set; } = new();

    internal IEnumerable<PeerSettings> Peers => [.. Archives, .. Ehrs, .. FhirServers];

    /// <summary>The folder that gets every report; null if reports go only to peers.</summary>
    internal string? ReportFolder =>
        ReportDirectory ?? (Peers.Any() ? null : Path.Combine(DataDirectory, OwnReportFolder));

    /// <summary>The names of the queues that get reports.</summary>
    internal IEnumerable<string> DestinationNames =>
        Peers.Select(peer => peer.Name).Concat(ReportFolder is null ? [] : [FolderPeerName]);

    /// <summary>Reads the file, if one is given, and the ECGPACS_ environment variables over it.</summary>
    /// <exception cref="InvalidDataException">A key is unknown or a value is bad. The message names each.</exception>
    public static ServiceSettings Load(string? file) => SettingsReader.Read(file, SettingsReader.EnvironmentPrefix);

    public AnalyzerOptions ToAnalyzerOptions() => new()
    {
        PluginDirectories = PluginDirectories,
        Plugins = Plugins,
        PluginTimeLimitSeconds = Analysis.PluginTimeLimitSeconds,
        WorkerMemoryLimitMegabytes = Analysis.WorkerMemoryLimitMegabytes,
        Workers = Analysis.Workers,

        // The service's workers parse whatever the network sends, and start too seldom to gain from going without.
        WriteXorExecute = true,
    };

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        foreach (var problem in Reports.Problems())
        {
            yield return new(problem, [nameof(Reports)]);
        }

        var names = Peers.Select(peer => peer.Name).Append(ServiceSettings.FolderPeerName);
        foreach (var name in names.CountBy(name => name, StringComparer.OrdinalIgnoreCase)
            .Where(name => name.Value > 1))
        {
            yield return new(
                $"the Name '{name.Key}' is taken. Each peer needs its own.", ["Archives, Ehrs and FhirServers"]);
        }

        foreach (var problem in ImportFolders.SelectMany(source => source.ConflictsWith(this)))
        {
            yield return new(problem, [nameof(ImportFolders)]);
        }

        if (Archives.Any(archive => archive.Watch?.LookBackDays >= Retention.StudyDays))
        {
            yield return new(
                "must exceed every Watch:LookBackDays, or removed studies would be fetched again.",
                ["Retention:StudyDays"]);
        }
    }
}

public sealed class OrderSettings
{
    public MissingOrderPolicy WhenMissing { get; set; } = MissingOrderPolicy.Send;

    /// <summary>Where an order has its accession number. The first of these fields that has a value counts.</summary>
    [Required]
    [RegularExpression(
        @"\s*(ORC|OBR|IPC)-[1-9][0-9]?\s*(,\s*(ORC|OBR|IPC)-[1-9][0-9]?\s*)*",
        ErrorMessage = "must be fields of ORC, OBR or IPC, such as \"IPC-1, OBR-18\".")]
    public string AccessionFields { get; set; } = "IPC-1, OBR-18";

    /// <summary>
    /// The assigning authority whose ID is the patient's when PID-3 has several. Without it, type MR comes first.
    /// </summary>
    public string? PatientIdIssuer { get; set; }

    /// <summary>The services (OBR-4.1) that the Modality Worklist shows; all if there are none.</summary>
    public IList<string> WorklistServiceCodes { get; set; } = [];
}

public enum MissingOrderPolicy
{
    /// <summary>Send the report unsolicited. An order that comes later gives a new version.</summary>
    Send,

    /// <summary>Send nothing until an order comes or a person releases the study.</summary>
    Wait,
}

public sealed class DeliverySettings
{
    /// <summary>Whether a study with no exercise phase is reported too.</summary>
    public bool SendRestingEcgs { get; set; }

    /// <summary>How long a corrected, unsigned report waits for a further correction or the signature.</summary>
    [Range(0, 86_400)]
    public int CorrectionQuietSeconds { get; set; } = 300;

    [Range(1, 3600)]
    public int MaxRetrySeconds { get; set; } = 30;

    /// <summary>How often a peer may turn one message away for a passing reason before it is parked.</summary>
    [Range(1, 100_000)]
    public int MaxRefusals { get; set; } = 10;
}

public sealed class AnalysisSettings
{
    private static readonly AnalyzerOptions Defaults = new();

    [Range(1, 3600)]
    public int PluginTimeLimitSeconds { get; set; } = Defaults.PluginTimeLimitSeconds;

    [Range(128, 1_000_000)]
    public int WorkerMemoryLimitMegabytes { get; set; } = Defaults.WorkerMemoryLimitMegabytes;

    [Range(1, 256)]
    public int Workers { get; set; } = Defaults.Workers;
}

public sealed class RetentionSettings
{
    /// <summary>Days after its last change that a finished study is removed; never if null.</summary>
    [Range(1, 36_500)]
    public int? StudyDays { get; set; }

    /// <summary>Days that an order with no study is kept after its last change and its scheduled time.</summary>
    [Range(1, 36_500)]
    public int OrderDays { get; set; } = 365;

    [Range(1, 36_500)]
    public int MessageDays { get; set; } = 90;

    /// <summary>Days that the audit trail is kept; for ever if null.</summary>
    [Range(1, 36_500)]
    public int? AuditDays { get; set; }
}

public sealed class LoggingSettings
{
    public LogFormat Format { get; set; } = LogFormat.Text;

    /// <summary>The lowest level that is written, by category or for "Default".</summary>
    public IDictionary<string, LogLevel> LogLevel { get; set; } = new Dictionary<string, LogLevel>();
}

public enum LogFormat
{
    Text,
    Json,
}
