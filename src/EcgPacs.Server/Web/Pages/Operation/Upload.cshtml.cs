using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web;

[Authorize(Roles = Access.Staff)]
[RequestSizeLimit(Uploads.MaxBytes)]
internal sealed class UploadPage(Uploads uploads, OrderSearch orders) : ConsolePage
{
    public IReadOnlyList<OrderRow> Orders { get; private set; } = [];

    public Task<IActionResult> OnPostAsync(List<IFormFile> files, UploadFields fields) => ActAsync(async () => Done(
        "The recording is stored.",
        FormattableString.Invariant($"/studies/{await uploads.TakeAsync(files, fields, User.Actor())}")));

    protected override async Task LoadAsync() =>
        Orders = (await orders.ListAsync(Request.Query["search"], before: null)).Items;
}
