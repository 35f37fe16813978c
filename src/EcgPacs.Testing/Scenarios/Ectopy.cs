namespace EcgPacs.Testing;

/// <summary>The ectopic beats of a simulated test.</summary>
public sealed record Ectopy
{
    /// <summary>The chance in percent that a ventricular beat, with a full pause, follows a normal one.</summary>
    public double VentricularPercent { get; init; }

    /// <summary>
    /// The chance in percent that a premature beat, which resets the sinus node, follows a normal one.
    /// </summary>
    public double SupraventricularPercent { get; init; }

    /// <summary>Ventricular beats at chosen times.</summary>
    public IReadOnlyList<VentricularRun> Runs { get; init; } = [];
}

/// <summary>Ventricular beats in a row.</summary>
/// <param name="StartSeconds">The run follows the first normal beat after this time in seconds.</param>
/// <param name="Beats">How many: 1 for a single beat, 2 for a couplet, and so on.</param>
public sealed record VentricularRun(double StartSeconds, int Beats);
