using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.StLevel;

/// <summary>The measured values, as tables for the physician.</summary>
internal sealed class StTables(StChanges changes, Criteria criteria, Timeline timeline)
{
    private const int MaxLeadColumns = 18;

    /// <summary>A smaller depression has no shape or time worth stating.</summary>
    private const double SmallestShownMicrovolts = 50;

    public Table Levels()
    {
        var leads = changes.Leads.Take(MaxLeadColumns).ToList();
        return new Table(
            $"ST level by stage ({StText.Unit})",
            ["Stage", .. leads.Select(lead => lead.Name)],
            [.. timeline.Checkpoints.Select(at => (string[])[at.Title, .. leads.Select(lead => Level(lead.At(at)))])])
        {
            Note = $"At {criteria.PointText}, against the PQ level; elevation is positive. "
                + "An empty cell was too noisy or had no signal.",
        };
    }

    public Table Depressions() => new(
        "Largest ST depression by lead",
        ["Lead", "Beyond rest (mV)", "When", "Slope (mV/s)", "Shape", "Over the limit from", "Until"],
        [.. changes.Leads.SelectMany(lead => changes.Depressions.Where(one => one.Lead == lead)).Select(one =>
        {
            var episode = changes.Episode.FindAll(other => other.Lead == one.Lead && !other.IsElevation);
            var isShown = one.NewMicrovolts >= SmallestShownMicrovolts;
            return (string[])
            [
                one.Lead.Name,
                $"{StText.Number(Math.Max(0, one.NewMicrovolts))} ± {StText.Number(Math.Max(10, one.Uncertainty))}",
                isShown ? timeline.Describe(one.TimeSeconds) : "",
                isShown ? one.Point.SlopeText : "",
                isShown ? criteria.ShapeOf(one.Point.Slope.Y).ToString() : "",
                episode.Count == 0 ? "" : timeline.Describe(episode[0].TimeSeconds),
                episode.Count == 0 ? ""
                    : episode[^1].Point == one.Lead.Points[^1] ? "the last reading"
                    : timeline.Describe(episode[^1].TimeSeconds),
            ];
        })])
    {
        Note = $"± is the 95 % interval of the noise. The shape is given from {StText.Size(SmallestShownMicrovolts)}; "
            + Invariant($"a slope within ±{criteria.HorizontalMicrovoltsPerSecond / 1000} mV/s is horizontal."),
    };

    private static string Level(StPoint? point) => point is null ? "" : StText.Level(point.Level.Y);
}
