using EcgPacs.Workflow;
using Microsoft.AspNetCore.Http;

namespace EcgPacs.Server.Web.Pages;

/// <summary>The links under a <see cref="Listing{T}"/>.</summary>
internal sealed record Pager(long? Next)
{
    /// <summary>Where the page that was asked for starts.</summary>
    public static long? Before(HttpRequest request) => long.TryParse(request.Query["before"], out var id) ? id : null;
}

/// <summary>A labelled drop-down list.</summary>
/// <param name="Blank">The words for no choice.</param>
internal sealed record Choice(
    string Label, string Name, string? Value, string Blank, IEnumerable<(string Key, string Label)> Options)
{
    public static IEnumerable<(string Key, string Label)> Of<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(value => (value.Key(), value.Label()));
}

/// <summary>A chart whose time axis leads to the ECG.</summary>
/// <param name="PlotHeight">In points; null for one that suits the width.</param>
internal sealed record Figure(Sdk.Chart Chart, Sdk.ExercisePhases? Phases, double Width, double? PlotHeight = null)
{
    /// <summary>Names the phases and marks the stages.</summary>
    public Sdk.TestClock? Clock { get; init; }

    public bool ShowsTime => Reports.Trends.IsOverTime(Chart);

    /// <summary>Markup, in which the renderer has escaped every text.</summary>
    public string Svg => Reports.Svg.Of(Chart, Phases, Width, PlotHeight, Clock);
}
