using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web;

[Authorize(Roles = Access.Administrator)]
internal sealed class AuditPage(AuditSearch audit) : ConsolePage
{
    [BindProperty(SupportsGet = true, Name = "")]
    public AuditFilter Filter { get; set; } = new();

    public Listing<AuditEvent> Lines { get; private set; } = null!;

    protected override async Task LoadAsync() => Lines = await audit.ListAsync(Filter);
}
