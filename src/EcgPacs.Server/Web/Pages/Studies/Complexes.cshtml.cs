using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Studies;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Analysis;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Pages.Studies;

internal sealed class ComplexesPage(StudyViews views, AnalysisQueue analyses) : StationPage(views, analyses)
{
    private const double MarkedMicrovolts = 100;

    public ShownTest Test { get; private set; } = null!;

    /// <summary>Null if the patient has none, or it cannot be read.</summary>
    public ShownTest? Previous { get; private set; }

    /// <summary>Why the patient's previous test cannot be shown; null if it can, or there is none.</summary>
    public string? PreviousProblem { get; private set; }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Test = await ShowAsync(Opened);
        if (await Views.EarlierTestsAsync(Opened) is [var previous, ..])
        {
            try
            {
                Previous = await ShowAsync(await Views.OpenAsync(previous.Study.Id, null, User.Actor()));
            }
            catch (RefusedException unreadable)
            {
                PreviousProblem = unreadable.Message;
            }
        }
    }

    private async Task<ShownTest> ShowAsync(OpenedStudy opened)
    {
        var reader = await Views.ComplexesAsync(opened);
        var result = reader.Result;
        var jumps = reader.Checkpoints().Select(one => new Jump(one.Phase, one.Title, one.TimeSeconds));
        return new(
            opened.Study.Id,
            Invariant($"/api/studies/{opened.Study.Id}/complexes?version={opened.RequiredVersion.Number}"),
            Wording.Join(", ", Wording.Time(opened.Study.StartedAt) ?? "undated", result.Clinical.Protocol),
            result.Recording.DurationSeconds,
            result.Clock().Parts,
            [.. jumps, .. WorstSt(result)]);
    }

    /// <summary>
    /// The deviation that the first page reports. If that is slight, a marked one that the criteria set aside is worse.
    /// </summary>
    private static IEnumerable<Jump> WorstSt(StudyResult result) => result.Analyses
        .Where(analysis => !analysis.Plugin.IsInvestigational)
        .SelectMany(analysis => analysis.Result?.Measurements ?? [])
        .Where(one => one.Code == Codes.MaximumStDepression || one.Code == Codes.MaximumStElevation)
        .Where(one => one.TimeSeconds >= 0 && one.TimeSeconds <= result.Recording.DurationSeconds)
        .OrderByDescending(one => one.Value >= MarkedMicrovolts)
        .ThenByDescending(one => one.Prominence == Prominence.Key)
        .ThenByDescending(one => one.Value)
        .Take(1)
        .Select(one => new Jump(
            "worst", one.Lead is null ? "Worst ST" : $"Worst ST ({one.Lead})", one.TimeSeconds!.Value));
}

/// <summary>What the script needs to show a test's complexes, and to find the same moment in another test.</summary>
internal sealed record ShownTest(
    long Id, string Source, string Name, double DurationSeconds, IReadOnlyList<TestPart> Parts,
    IReadOnlyList<Jump> Jumps);

/// <param name="Key">The same for the same moment of every test, such as "stage-2".</param>
internal sealed record Jump(string Key, string Title, double Seconds);
