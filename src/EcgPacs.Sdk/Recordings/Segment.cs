namespace EcgPacs.Sdk;

/// <summary>A stretch of a recording with no gap in it.</summary>
public sealed class Segment
{
    private readonly ReadOnlyMemory<float>[] microvoltsByLead;

    /// <summary>Creates a segment. The samples are not copied, so do not change them afterwards.</summary>
    /// <param name="startSeconds">The time of the first sample; 0 or more.</param>
    /// <param name="microvoltsByLead">Finite samples for each lead, all of one length above 0.</param>
    public Segment(double startSeconds, IEnumerable<ReadOnlyMemory<float>> microvoltsByLead)
    {
        StartSeconds = startSeconds;
        this.microvoltsByLead = [.. microvoltsByLead];
        SampleCount = this.microvoltsByLead.FirstOrDefault().Length;
        if (SampleCount == 0 || this.microvoltsByLead.Any(samples => samples.Length != SampleCount))
        {
            throw new ArgumentException("Every lead needs the same number of samples, above 0.");
        }
    }

    /// <summary>The time of the first sample in seconds; 0 or more.</summary>
    public double StartSeconds { get; }

    /// <summary>The number of samples in each lead; above 0.</summary>
    public int SampleCount { get; }

    internal int LeadCount => microvoltsByLead.Length;

    /// <summary>
    /// The unfiltered samples of a lead in microvolts, upward deflections positive. They are always finite:
    /// where one lead has no signal it is flat, and <see cref="Rhythm.LeadProblems"/> says so.
    /// </summary>
    public ReadOnlySpan<float> Microvolts(int leadIndex) => microvoltsByLead[leadIndex].Span;

    /// <summary>The same samples, not copied, for some of the leads.</summary>
    internal Segment WithLeads(IEnumerable<int> leadIndexes) =>
        new(StartSeconds, leadIndexes.Select(index => microvoltsByLead[index]));
}
