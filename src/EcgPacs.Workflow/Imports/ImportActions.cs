using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Imports;

/// <summary>What a person does about an import that could not be read or matched.</summary>
internal sealed class ImportActions(Database database)
{
    /// <summary>Takes it off Needs attention, with the other files of its study.</summary>
    public Task DismissAsync(long importId, string actor) => database.StepAsync(async records =>
    {
        var import = await records.Imports.FindAsync(importId) ?? throw new NotFoundException("import");
        await records.Imports
            .Where(other => other.Id == importId || (other.StudyId != null && other.StudyId == import.StudyId))
            .ExecuteUpdateAsync(set => set.SetProperty(other => other.IsDismissed, true));
        records.Audit(actor, AuditAction.ImportDismissed, import.StudyId, import.Path);
    });
}
