using EcgPacs.Reports;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Reporting;

/// <summary>Keeps what a physician has written for a study, until somebody signs it.</summary>
internal sealed class Drafts(Database database)
{
    public Task<Draft?> FindAsync(long studyId, string accountId) =>
        database.ReadAsync(records => records.Drafts.FindAsync(studyId, accountId).AsTask());

    /// <param name="versionNumber">That of the version that the physician sees.</param>
    public Task SaveAsync(long studyId, int versionNumber, string accountId, Opinion opinion) =>
        database.StepAsync(async records =>
    {
        var versions = await records.Versions.Where(version => version.StudyId == studyId).ToListAsync();
        if (!versions.Exists(version => version.Number == versionNumber))
        {
            throw new NotFoundException("version");
        }

        RefusedException.ThrowIf(
            versions.Exists(version => version.Number > versionNumber && version.Signature is not null),
            "The study has been signed meanwhile.");
        Input.CheckTexts([opinion.AmendmentReason ?? ""]);
        var draft = await records.Drafts.FindAsync(studyId, accountId)
            ?? records.Drafts.Add(new() { StudyId = studyId, AccountId = accountId }).Entity;
        draft.VersionNumber = versionNumber;
        draft.Conclusion = SignatureRules.Conclusions.FirstOrDefault(known => known == opinion.Conclusion);
        draft.Assessment = Input.Parse<AssessmentValue>(opinion.Assessment, "assessment");
        draft.Interpretation = SignatureRules.Tidied(opinion.Interpretation);
        draft.AmendmentReason = Input.OrNull(opinion.AmendmentReason);
        draft.SavedAt = records.Now;
    });
}
