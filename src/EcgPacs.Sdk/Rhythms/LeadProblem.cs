namespace EcgPacs.Sdk;

/// <summary>A stretch in which one lead should not be measured.</summary>
/// <param name="LeadIndex">A position in <see cref="Recording.Leads"/>.</param>
/// <param name="Kind">What is wrong.</param>
/// <param name="StartSeconds">The start of the stretch in seconds.</param>
/// <param name="EndSeconds">Its end in seconds; after the start.</param>
public sealed record LeadProblem(int LeadIndex, LeadProblemKind Kind, double StartSeconds, double EndSeconds);

/// <summary>What can be wrong with a lead.</summary>
public enum LeadProblemKind
{
    /// <summary>It has no signal, as when an electrode is off.</summary>
    Flat,

    /// <summary>It reaches the limit of the amplifier.</summary>
    Clipped,

    /// <summary>Noise hides its beats.</summary>
    Noisy,
}
