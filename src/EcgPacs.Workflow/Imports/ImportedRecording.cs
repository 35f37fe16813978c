using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using EcgPacs.Formats;
using EcgPacs.Studies;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Imports;

/// <summary>What was read from a file that is not DICOM.</summary>
/// <param name="Stated">The header as the file gives it. That of the study always has a start.</param>
/// <param name="Fingerprint">The same for each export of one test, in any encoding and under any name.</param>
internal sealed record ImportedRecording(Study Study, StudyHeader Stated, string Fingerprint)
{
    /// <exception cref="UnreadableStudyException">It is damaged, or no recording.</exception>
    public static ImportedRecording Read(ImportFolderSettings settings, string path, DateTime writtenAt)
    {
        var study = StudyReader.Read([path], settings.ToReadOptions());
        var header = study.Header;
        if (!Array.TrueForAll([header.AccessionNumber, header.Patient.Id], Identifier.IsUsable))
        {
            throw new UnreadableStudyException(path, $"The patient ID or the order number {Identifier.Rule}.");
        }

        return new(header.StartedAt is null ? Dated(study, writtenAt) : study, header, FingerprintOf(study));
    }

    /// <summary>DICOM needs a start. No order is found by this one.</summary>
    private static Study Dated(Study study, DateTime writtenAt) => study with
    {
        Header = study.Header with { StartedAt = writtenAt.AddTicks(-(writtenAt.Ticks % TimeSpan.TicksPerSecond)) },
        Warnings =
        [
            "The file does not say when the recording started. The time given is when the file was written.",
            .. study.Warnings,
        ],
    };

    private static string FingerprintOf(Study study)
    {
        var recording = study.Recording;
        var facts = new
        {
            Header = study.Header with { Sources = [] },
            study.Clinical,
            recording.SamplingRateHz,
            Leads = recording.Leads.Select(lead => lead.Name),
            Starts = recording.Segments.Select(segment => segment.StartSeconds),
        };
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(JsonSerializer.SerializeToUtf8Bytes(facts, StudyJson.Options));
        foreach (var segment in recording.Segments)
        {
            for (var lead = 0; lead < recording.Leads.Count; lead++)
            {
                hash.AppendData(MemoryMarshal.AsBytes(segment.Microvolts(lead)));
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
