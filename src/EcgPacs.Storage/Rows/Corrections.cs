using EcgPacs.Sdk;

namespace EcgPacs.Storage.Rows;

/// <summary>What a person entered or corrected for the analysis.</summary>
internal sealed record Corrections
{
    public ClinicalData Clinical { get; init; } = new();

    public double? PeakSeconds { get; init; }

    public IReadOnlyList<string> ExcludedLeads { get; init; } = [];

    /// <summary>A physician's changes to the machine's reading and chosen strips, the oldest first.</summary>
    public IReadOnlyList<StoredEdit> Edits { get; init; } = [];

    /// <summary>Whether it names a moment. Moments count from the first sample of the latest version.</summary>
    public bool HasTimes() =>
        PeakSeconds is not null || Clinical.Stages.Count > 0 || Clinical.Pressures.Count > 0 || Edits.Count > 0;

    /// <summary>The same moments in a recording that starts this much earlier, or if negative, later.</summary>
    public Corrections ShiftedBy(double seconds) => this with
    {
        PeakSeconds = PeakSeconds + seconds is >= 0 and var peak ? peak : null,
        Edits = [.. Edits.Select(edit => edit.ShiftedBy(seconds))],
        Clinical = Clinical with
        {
            // Of the stages that now begin before the recording, the last is the one in which it starts.
            Stages =
            [
                .. Clinical.Stages
                    .Select(stage => stage with { StartSeconds = Math.Max(0, stage.StartSeconds + seconds) })
                    .GroupBy(stage => stage.StartSeconds, (_, stages) => stages.Last()),
            ],
            Pressures = [.. Clinical.Pressures.Select(one => one with { TimeSeconds = one.TimeSeconds + seconds })],
        },
    };
}
