using EcgPacs.Dicom;
using EcgPacs.Formats;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Imports;

/// <summary>The DICOM study that an imported recording becomes part of.</summary>
/// <param name="StudyInstanceUid">Null for a new study.</param>
/// <param name="DocumentPath">An object that the study already has, from the data folder.</param>
internal sealed record StudyPlace(string? StudyInstanceUid, string? AccessionNumber, string? DocumentPath = null)
{
    private const int MaxAccessionLength = 16;

    /// <summary>An archive shows one study only if its objects agree on these.</summary>
    private static readonly DicomTag[] StudyAttributes =
        [Tags.StudyDate, Tags.StudyTime, Tags.StudyID, Tags.StudyDescription, Tags.ReferringPhysicianName];

    /// <summary>
    /// The study of the device's PDF, or else the one that the PDF would come to: the file's own, or its order's.
    /// </summary>
    public static async Task<StudyPlace> FindAsync(Records records, StudyHeader stated, OrderSettings settings)
    {
        var patient = await KnownPatients.AfterMergesAsync(records, stated.Patient);
        var clues = new OrderClues(stated.AccessionNumber, OrderClues.DayOf(stated.StartedAt));
        var orders = await clues.FindAsync(records, patient, settings);
        var order = orders is [{ State: not OrderState.Cancelled } only]
            && await Identification.IsForAsync(records, only, patient) ? only : null;
        var accession = order is null ? stated.AccessionNumber : order.AccessionNumber;

        var named = await records.WholeStudies
            .SingleOrDefaultAsync(study => study.StudyInstanceUid == stated.StudyInstanceUid);
        if (named is not null && Identification.Differ(named.Addressee.Patient, patient))
        {
            // As with DICOM, two patients under one UID hold the study.
            return new(named.StudyInstanceUid, accession);
        }

        var isInDoubt = orders.Count > 0 && order is null;
        var others = isInDoubt ? [] : await DocumentStudies.OfTestAsync(records, patient, order?.Id, clues);
        var joined = named is not null && DocumentStudies.HasOnlyDocuments(named)
            ? named
            : others.MinBy(study => (study.StartedAt - stated.StartedAt)?.Duration() ?? TimeSpan.MaxValue);
        if (joined is not null)
        {
            var document = joined.ObjectsInUse().First();
            return new(
                joined.StudyInstanceUid, document.AccessionNumber ?? accession, $"{joined.Folder}/{document.FileName}");
        }

        // A study that has waveforms is another test, or another export of this one, on which a person decides.
        var uid = stated.StudyInstanceUid ?? order?.StudyInstanceUid;
        return new(await records.Studies.AnyAsync(study => study.StudyInstanceUid == uid) ? null : uid, accession);
    }

    /// <param name="document">The object at <see cref="DocumentPath"/>.</param>
    public IEnumerable<DicomFile> ToFiles(Study study, DicomDataset? document)
    {
        var patient = study.Header.Patient;
        var isSameId = patient.Id is not null && patient.Id == document?.GetString(Tags.PatientID);
        var header = study.Header with
        {
            StudyInstanceUid = StudyInstanceUid,
            AccessionNumber = AccessionNumber?.Length > MaxAccessionLength ? null : AccessionNumber,
            Patient = patient with
            {
                Issuer = patient.Issuer ?? (isSameId ? document!.GetString(Tags.IssuerOfPatientID) : null),
            },
        };
        foreach (var file in DicomEcgWriter.ToFiles(study with { Header = header }))
        {
            if (document is not null)
            {
                // Its UID too, which the writer would replace if it breaks a rule of the standard.
                var known = StudyAttributes.Where(tag => document.GetString(tag) is not null);
                file.Dataset.CopyFrom(document, known.Append(Tags.StudyInstanceUID));
            }

            yield return file;
        }
    }
}
