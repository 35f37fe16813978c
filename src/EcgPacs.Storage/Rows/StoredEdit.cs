using EcgPacs.Sdk;

namespace EcgPacs.Storage.Rows;

/// <summary>One step of a physician's reading, which can be undone: a change, or a strip for the report.</summary>
/// <param name="Number">Tells it from the study's other edits.</param>
/// <param name="By">Who made it, as in the audit trail.</param>
/// <param name="At">When, in UTC.</param>
internal sealed record StoredEdit(int Number, string By, DateTime At)
{
    public HandEdit? Change { get; init; }

    public Moment? Strip { get; init; }

    /// <summary>One that comes to lie outside the recording is kept, since its object may come back.</summary>
    public StoredEdit ShiftedBy(double seconds) => this with
    {
        Change = Change switch
        {
            { Beat: { } beat } => new() { Beat = beat with { TimeSeconds = beat.TimeSeconds + seconds } },
            { Artefact: var (start, end) } => new() { Artefact = new(start + seconds, end + seconds) },
            { Episode: var (kind, start, end, newKind) } =>
                new() { Episode = new(kind, start + seconds, end + seconds, newKind) },
            _ => Change,
        },
        Strip = Strip is null ? null : Strip with { TimeSeconds = Strip.TimeSeconds + seconds },
    };
}
