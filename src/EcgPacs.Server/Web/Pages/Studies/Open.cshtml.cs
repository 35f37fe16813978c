using EcgPacs.Server.Web.Studies;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Pages.Studies;

/// <summary>Where a link from the EHR leads.</summary>
internal sealed class OpenPage(StudyLinks links) : ConsolePage
{
    private static readonly string[] Parameters = ["accession", "patient", "issuer"];

    public string Accession { get; private set; } = "";

    public PatientKey? Patient { get; private set; }

    public LinkOutcome Outcome { get; private set; }

    public IReadOnlyList<StudyRow> Studies { get; private set; } = [];

    public override async Task<IActionResult> OnGetAsync()
    {
        ReadLink();
        (Outcome, Studies) = await links.FindAsync(Accession, Patient);
        if (Outcome == LinkOutcome.Found)
        {
            return LocalRedirect(Invariant($"/studies/{Studies[0].Id}"));
        }

        Response.StatusCode = Studies.Count == 0 ? StatusCodes.Status404NotFound : StatusCodes.Status200OK;
        return Page();
    }

    /// <summary>Strictly, since a misspelt or unfilled patient ID would switch its check off.</summary>
    private void ReadLink()
    {
        foreach (var (name, values) in Request.Query)
        {
            BadInputException.ThrowIf(
                !Parameters.Contains(name, StringComparer.OrdinalIgnoreCase),
                $"The link may have only these parameters: {string.Join(", ", Parameters)}.");
            BadInputException.ThrowIf(
                values.Count > 1 || Value(name) is null, $"The link must have one value for \"{name}\".");
            BadInputException.ThrowIf(!Identifier.IsUsable(Value(name)), $"The link's \"{name}\" {Identifier.Rule}.");
        }

        Accession = Value("accession") ?? throw new BadInputException("The link has no accession number.");
        Patient = Value("patient") is { } id ? new(id, Value("issuer")) : null;
        BadInputException.ThrowIf(
            Patient is null && Value("issuer") is not null, "The link has an issuer, but no patient ID.");
    }

    private string? Value(string name) => Input.OrNull(Request.Query[name]);
}
