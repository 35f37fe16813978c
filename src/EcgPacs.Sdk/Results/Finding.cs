namespace EcgPacs.Sdk;

/// <summary>A judgement, with its reason.</summary>
/// <param name="Id">A stable name in lower case with hyphens, such as "ischemia"; unique in a result.</param>
/// <param name="Name">What a reader sees, such as "Ischemia by ST criteria".</param>
/// <param name="Value">The outcome in lower case with hyphens, such as one of <see cref="Verdicts"/>.</param>
/// <param name="Text">The reason, in a sentence or two for the physician.</param>
public sealed record Finding(string Id, string Name, string Value, string Text)
{
    /// <summary>Its concept, such as one of <see cref="Codes"/>. With none, the host makes a private code.</summary>
    public Code? Code { get; init; }

    /// <summary>The code of its value, if there is one.</summary>
    public Code? ValueCode { get; init; }

    /// <summary>
    /// Whether it is flagged as abnormal; null if it is neither normal nor abnormal. A <see cref="Severity"/> of
    /// abnormal or critical sets it.
    /// </summary>
    public bool? IsAbnormal { get => Severity > Sdk.Severity.None ? true : field; init; }

    /// <summary>
    /// What it means for the whole test. From a plugin that is not investigational, an abnormal or critical finding is
    /// an alert, which every report shows first. If null, a finding that <see cref="IsAbnormal"/> counts as abnormal;
    /// <see cref="Severity.None"/> keeps the flag and raises no alert.
    /// </summary>
    public Severity? Severity { get; init; }

    /// <summary>
    /// Where the ECG shows it, in seconds. The console's list of alerts leads there; if null, to the result's first
    /// <see cref="Moment"/>.
    /// </summary>
    public double? TimeSeconds { get; init; }
}

/// <summary>What a finding means for the whole test, in rising order.</summary>
public enum Severity
{
    /// <summary>It is no alert: the test may still be normal.</summary>
    None,

    /// <summary>It makes the test abnormal.</summary>
    Abnormal,

    /// <summary>A physician should see it at once.</summary>
    Critical,
}

/// <summary>The values of a finding on ischemia.</summary>
public static class Verdicts
{
    /// <summary>The criteria are met.</summary>
    public const string Positive = "positive";

    /// <summary>The criteria are not met, in a test that could have met them.</summary>
    public const string Negative = "negative";

    /// <summary>The result is borderline.</summary>
    public const string Equivocal = "equivocal";

    /// <summary>The test cannot answer the question.</summary>
    public const string NonDiagnostic = "non-diagnostic";

    /// <summary>The <see cref="Finding.IsAbnormal"/> of a verdict: null unless it is positive or negative.</summary>
    public static bool? IsAbnormal(string verdict) =>
        verdict switch { Positive => true, Negative => false, _ => null };
}
