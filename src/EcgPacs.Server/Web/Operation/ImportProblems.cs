using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server.Web.Operation;

/// <summary>A file from an import folder that could not be read, or whose study found no order.</summary>
/// <param name="Path">Where it lay in the import folder.</param>
/// <param name="StudyId">Null if it could not be read.</param>
internal sealed record ImportRow(
    long Id, string Folder, string Path, DateTime ReceivedAt, long? StudyId, string Problem);

/// <summary>An original from which a study was made.</summary>
internal sealed record OriginalRow(long Id, string Name);

internal sealed class ImportProblems(Database database, DataFolder folder)
{
    /// <summary>Without those whose study is counted as stuck already.</summary>
    public Task<int> CountAsync() => database.ReadAsync(records => Open(records.Imports, records).CountAsync(import =>
        import.Study == null || (import.Study.State != StudyState.Held && import.Study.State != StudyState.Failed
            && import.Study.State != StudyState.WaitingForOrder)));

    public Task<Listing<ImportRow>> ListAsync(long? before) => database.ReadAsync(records =>
        records.PageAsync<Import, ImportRow>(
            imports => Open(imports, records),
            before,
            import => RowOf(import, import.Study!.State == StudyState.Held ? import.Study.Reason : null)));

    public Task<List<OriginalRow>> OriginalsOfAsync(long studyId) => database.ReadAsync(records => records.Imports
        .Where(import => import.StudyId == studyId && import.Folder != null).SelectMany(import => import.Files)
        .OrderBy(file => file.Id).Select(file => new OriginalRow(file.Id, file.Name)).ToListAsync());

    public async Task<IResult> DownloadAsync(long fileId, string actor)
    {
        var import = await database.ReadAsync(records => records.Imports.Include(import => import.Files)
                .SingleOrDefaultAsync(import => import.Folder != null && import.Files.Any(file => file.Id == fileId)))
            ?? throw new NotFoundException("file");
        var original = import.Files.Single(file => file.Id == fileId);
        await database.AuditAsync(actor, AuditAction.FileDownloaded, import.StudyId, $"The original {original.Name}");
        return Results.File(folder[import.Folder!, original.Hash], "application/octet-stream", original.Name);
    }

    /// <summary>Also those of held studies, where the file's name may be the only clue to the patient.</summary>
    private static IQueryable<Import> Open(IQueryable<Import> imports, Records records)
    {
        var unmatched = records.Studies
            .Where(study => study.OrderId == null && !study.IsOrderChosen)
            .Where(study => study.Objects.Any(item => item.IsWaveform));
        return imports.Where(import => !import.IsDismissed).Where(import => import.State == ImportState.Unreadable
            || (import.State == ImportState.Taken && unmatched.Any(study => study.Id == import.StudyId)
                && !records.Imports.Any(earlier => earlier.StudyId == import.StudyId && earlier.Id < import.Id)));
    }

    private static ImportRow RowOf(Import import, string? whyHeld) => new(
        import.Id,
        import.Source[Import.SourcePrefix.Length..],
        import.Path,
        import.ReceivedAt,
        import.StudyId,
        whyHeld ?? import switch
        {
            { Problem: { } cause } => cause,
            { OrderNumber: { } number } => $"No order has the number {number}.",
            _ => "The file has no order number, and its patient has no order for that day.",
        });
}
