using EcgPacs.Dicom;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Intake;

/// <summary>An open connection to a watched archive. Queries are those of the study root.</summary>
internal interface IArchiveReader
{
    /// <summary>What to check if the archive reports success and nothing came.</summary>
    string Advice { get; }

    /// <summary>Whether even a short list of studies may have been cut without a word.</summary>
    bool HidesLimits { get; }

    Task<FindResult> FindAsync(DicomDataset query, CancellationToken cancellation);

    /// <summary>Brings the objects to the intake.</summary>
    Task<RetrieveResult> RetrieveAsync(DicomDataset wanted, CancellationToken cancellation);
}

/// <summary>Reads an archive by C-FIND, and C-GET or C-MOVE.</summary>
internal sealed class DimseReader(DicomClient client, ArchiveSettings archive, string ownTitle, DicomIntake intake)
    : IArchiveReader
{
    public string Advice => $"Check its address for {ownTitle}.";

    public bool HidesLimits => false;

    public static AssociationRequest RequestFor(ArchiveSettings archive, string ownTitle) =>
        archive.Watch!.Method == RetrieveMethod.Get
            ? AssociationRequest.ForGet(ownTitle, archive.AeTitle, ObjectIntake.Classes)
            : AssociationRequest.For(ownTitle, archive.AeTitle, SopClasses.StudyRootFind, SopClasses.StudyRootMove);

    public Task<FindResult> FindAsync(DicomDataset query, CancellationToken cancellation) =>
        client.TryFindAsync(SopClasses.StudyRootFind, query, cancellation);

    public Task<RetrieveResult> RetrieveAsync(DicomDataset wanted, CancellationToken cancellation) =>
        archive.Watch!.Method == RetrieveMethod.Move
            ? client.MoveAsync(wanted, ownTitle, cancellation)
            : client.GetAsync(
                wanted, (request, limit) => intake.StoreAsync(request, archive.Host, limit), cancellation);
}
