using EcgPacs.Dicom;
using EcgPacs.Hl7;
using EcgPacs.Reports;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>The bytes of a delivery: its version's file, as its <see cref="Delivery.Basis"/> changes it.</summary>
internal static class Outgoing
{
    /// <param name="path">The full form of <see cref="Delivery.Path"/>.</param>
    public static byte[] Message(Delivery delivery, string path)
    {
        var written = delivery.Content ?? VersionFile.Read(path);
        if (delivery.Basis is not { } basis)
        {
            return written;
        }

        var message = Hl7Message.Parse(written);
        if (basis.MergedInto is { } survivor)
        {
            Hl7Revisions.Readdress(message, survivor.Id, survivor.Issuer);
        }

        if (basis.Cause is { } cause)
        {
            var retraction = Hl7Revisions.Retraction(
                message, basis.HasFinalResult, RemarkOn(cause), delivery.Identifier, delivery.QueuedAt);
            return retraction.ToBytes();
        }

        Hl7Revisions.Relate(message, basis.Replaces, basis.HasFinalResult);
        return message.ToBytes();
    }

    /// <param name="path">The full form of <see cref="Delivery.Path"/>.</param>
    public static byte[] DicomObject(Delivery delivery, string path)
    {
        if (delivery.Basis is not { } basis)
        {
            return VersionFile.Read(path);
        }

        if (basis.Waveform is { } waveform)
        {
            return ImportedWaveforms.BytesOf(delivery, waveform, path);
        }

        var report = DicomFile.Parse(VersionFile.Read(path)).Dataset;
        if (basis.Cause is { } cause)
        {
            var note = RejectionNote.Create(
                report, basis.Rejected, ReasonFor(cause), RemarkOn(cause), delivery.Identifier, delivery.QueuedAt);
            return new DicomFile(note).ToBytes();
        }

        Predecessors.Set(report, basis.Replaces);
        return new DicomFile(report).ToBytes();
    }

    /// <param name="path">The full form of <see cref="Delivery.Path"/>.</param>
    /// <param name="systemOf">The server's system for an issuer's identifiers.</param>
    public static byte[] FhirBundle(Delivery delivery, string path, Func<string?, string?> systemOf)
    {
        var basis = delivery.Basis!;
        var bundle = new FhirRevision(VersionFile.Read(path));
        foreach (var earlier in basis.EarlierPaths)
        {
            bundle.Supersede(VersionFile.Read(Path.GetFullPath(Path.GetRelativePath(delivery.Path!, earlier), path)));
        }

        if (basis.Cause is { } cause)
        {
            bundle.Retract(RemarkOn(cause), new(DateTime.SpecifyKind(delivery.QueuedAt, DateTimeKind.Utc)));
        }
        else
        {
            bundle.SetStatus(delivery.Version!.Signature is not null, basis.HasFinalResult);
            bundle.Attach(VersionFile.Read(Path.Combine(Path.GetDirectoryName(path)!, ReportFiles.Pdf)));
        }

        if (basis.MergedInto is { } survivor)
        {
            bundle.Readdress(survivor.Id, survivor.Issuer);
        }

        bundle.Link(systemOf);
        return bundle.ToBytes(delivery.Identifier);
    }

    /// <summary>Fixed words, since a person's own could name one patient in the record of another.</summary>
    public static string RemarkOn(RetractionCause cause) => cause switch
    {
        RetractionCause.WrongPatient => "Sent for the wrong patient",
        RetractionCause.WrongOrder => "Sent for the wrong order",
        RetractionCause.WrongRecording => "Made from a wrong recording",
        RetractionCause.Refiled => "Now reported under its order",
        RetractionCause.Replaced => "Replaced by a repeated test",
        _ => "Withdrawn by the department",
    };

    /// <summary>An archive may go on showing what is rejected for its quality, so only a repeated test is.</summary>
    private static RejectionReason ReasonFor(RetractionCause cause) => cause switch
    {
        RetractionCause.WrongOrder or RetractionCause.Refiled => RejectionReason.IncorrectWorklistEntry,
        RetractionCause.Replaced => RejectionReason.Quality,
        _ => RejectionReason.PatientSafety,
    };
}
