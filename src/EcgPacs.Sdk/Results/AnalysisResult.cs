namespace EcgPacs.Sdk;

/// <summary>What a plugin found. It is plain data, which the host places in every report.</summary>
public sealed record AnalysisResult
{
    /// <summary>The plugin's line on the first page; about 120 characters fit.</summary>
    public required string Summary { get; init; }

    /// <summary>The numbers.</summary>
    public IReadOnlyList<Measurement> Measurements { get; init => field = [.. value]; } = [];

    /// <summary>The judgements.</summary>
    public IReadOnlyList<Finding> Findings { get; init => field = [.. value]; } = [];

    /// <summary>Tables for the plugin's section of the report.</summary>
    public IReadOnlyList<Table> Tables { get; init => field = [.. value]; } = [];

    /// <summary>Charts for the plugin's section of the report.</summary>
    public IReadOnlyList<Chart> Charts { get; init => field = [.. value]; } = [];

    /// <summary>Moments whose raw ECG the report shows; 12 at most. It shows rest and peak anyway.</summary>
    public IReadOnlyList<Moment> Moments { get; init => field = [.. value]; } = [];

    /// <summary>Sentences on what limited this analysis or how it was done.</summary>
    public IReadOnlyList<string> Notes { get; init => field = [.. value]; } = [];

    /// <summary>
    /// Why it could not look at enough of the test to rule out what it looks for, as a sentence; null if it could.
    /// It is no alert, but from a plugin that is not investigational it keeps the test from being called normal.
    /// </summary>
    public string? Limitation { get; init; }

    /// <summary>
    /// Where it read the ST level, if it judges that. The console draws and measures its complexes at the same point.
    /// </summary>
    public StPointRule? StPoint { get; init; }

    /// <summary>False if the plugin could not judge this recording; <see cref="Summary"/> then says why.</summary>
    public bool IsApplicable { get; private init; } = true;

    /// <summary>The result of a plugin that cannot judge this recording. It never reads as negative.</summary>
    /// <param name="reason">Why not, as a sentence for the physician.</param>
    public static AnalysisResult NotApplicable(string reason) => new() { Summary = reason, IsApplicable = false };

    /// <summary>The measurement with this id, lead and phase; null if there is none.</summary>
    public Measurement? FindMeasurement(string id, string? lead = null, string? phase = null) =>
        Measurements.FirstOrDefault(found => found.Id == id && found.Lead == lead && found.Phase == phase);

    /// <summary>The finding with this id; null if there is none.</summary>
    public Finding? FindFinding(string id) => Findings.FirstOrDefault(found => found.Id == id);
}

/// <summary>A moment of the test that is worth seeing.</summary>
/// <param name="Title">Why, such as "Largest ST depression".</param>
/// <param name="TimeSeconds">When, in seconds. It is the middle of a strip of 10 s, where the recording allows.</param>
public sealed record Moment(string Title, double TimeSeconds);
