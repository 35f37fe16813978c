namespace EcgPacs.Sdk;

/// <summary>
/// The ECG of one study: one or more segments on one time axis, all with the same leads and sampling rate.
/// A whole test is one segment; a strip for each stage is many, with gaps between them.
/// Every time in this SDK is in seconds from the first sample of the first segment.
/// </summary>
public sealed class Recording
{
    /// <summary>A <see cref="MissingEndSeconds"/> up to this is a beat or two, and changes no reading.</summary>
    public const double NegligibleLossSeconds = 1;

    /// <summary>Creates a recording.</summary>
    /// <param name="samplingRateHz">Samples a second in each lead; above 0.</param>
    /// <param name="leads">One or more leads, with different names.</param>
    /// <param name="segments">One or more segments in time order, without overlap, the first at 0 s.</param>
    public Recording(double samplingRateHz, IEnumerable<Lead> leads, IEnumerable<Segment> segments)
    {
        SamplingRateHz = samplingRateHz;
        Leads = [.. leads];
        Segments = [.. segments];
        Require(double.IsFinite(samplingRateHz) && samplingRateHz > 0, "The sampling rate must be above 0.");
        Require(Leads.Count > 0 && Segments.Count > 0, "A recording needs a lead and a segment.");
        Require(Leads.DistinctBy(lead => lead.Name).Count() == Leads.Count, "Lead names must differ.");
        Require(Segments.All(segment => segment.LeadCount == Leads.Count), "Every segment must hold every lead.");
        Require(Segments[0].StartSeconds == 0, "The first segment must start at 0 s.");
        Require(
            Segments.Zip(Segments.Skip(1)).All(pair =>
                pair.Second.StartSeconds > EndSeconds(pair.First) - 0.5 / samplingRateHz),
            "Segments must be in time order and must not overlap.");
    }

    /// <summary>Samples a second in each lead; above 0.</summary>
    public double SamplingRateHz { get; }

    /// <summary>The leads. A position in this list is what the SDK calls a lead index.</summary>
    public IReadOnlyList<Lead> Leads { get; }

    /// <summary>The stretches of unbroken signal, in time order.</summary>
    public IReadOnlyList<Segment> Segments { get; }

    /// <summary>
    /// Why the samples may not be true microvolts, such as a file with no unit; null when they are.
    /// </summary>
    public string? CalibrationProblem { get; init; }

    /// <summary>
    /// The seconds that were recorded after the last sample, but are lost because the file is cut short; else 0.
    /// </summary>
    public double MissingEndSeconds { get; init; }

    /// <summary>Seconds from the first sample to the end of the last, gaps included.</summary>
    public double DurationSeconds => EndSeconds(Segments[^1]);

    /// <summary>The seconds that hold samples, without the gaps.</summary>
    public double RecordedSeconds => Segments.Sum(segment => segment.SampleCount) / SamplingRateHz;

    /// <summary>The index of the lead with this name, such as "V5"; null if it was not recorded.</summary>
    public int? IndexOfLead(string name)
    {
        for (var index = 0; index < Leads.Count; index++)
        {
            if (Leads[index].Name == name)
            {
                return index;
            }
        }

        return null;
    }

    /// <summary>The time in seconds just after the last sample of a segment.</summary>
    public double EndSeconds(Segment segment) => segment.StartSeconds + segment.SampleCount / SamplingRateHz;

    /// <summary>The segment that holds a time in seconds; null in a gap or outside the recording.</summary>
    public Segment? SegmentAt(double timeSeconds)
    {
        var (low, high) = (0, Segments.Count - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = Segments[middle].StartSeconds <= timeSeconds ? (middle, high) : (low, middle - 1);
        }

        return timeSeconds >= 0 && timeSeconds < EndSeconds(Segments[low]) ? Segments[low] : null;
    }

    /// <summary>The same samples, not copied, without the leads that have these names. One lead must stay.</summary>
    public Recording WithoutLeads(IReadOnlyList<string> names)
    {
        var kept = Leads.Index().Where(lead => !names.Contains(lead.Item.Name)).ToList();
        var segments = Segments.Select(segment => segment.WithLeads(kept.Select(lead => lead.Index)));
        return kept.Count == Leads.Count
            ? this
            : new(SamplingRateHz, kept.Select(lead => lead.Item), segments)
            {
                CalibrationProblem = CalibrationProblem,
                MissingEndSeconds = MissingEndSeconds,
            };
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }
}
