namespace EcgPacs.Sdk;

/// <summary>A stage of the test, as the device or the user stated it. Null values were not stated.</summary>
/// <param name="StartSeconds">When it starts, in seconds. With strips, the start of its first strip.</param>
/// <param name="Kind">The phase that it belongs to.</param>
public sealed record Stage(double StartSeconds, StageKind Kind)
{
    /// <summary>Its number in the protocol; 0 or more.</summary>
    public int? Number { get; init; }

    /// <summary>Treadmill speed in km/h; 0 or more.</summary>
    public double? SpeedKmPerHour { get; init; }

    /// <summary>Treadmill grade in percent, uphill positive.</summary>
    public double? GradePercent { get; init; }

    /// <summary>Ergometer power in watts; 0 or more.</summary>
    public double? PowerWatts { get; init; }

    /// <summary>Workload in metabolic equivalents; above 0.</summary>
    public double? Mets { get; init; }
}

/// <summary>The phases that a stage can belong to.</summary>
public enum StageKind
{
    /// <summary>Before exercise.</summary>
    Rest,

    /// <summary>Under load.</summary>
    Exercise,

    /// <summary>After exercise.</summary>
    Recovery,
}
