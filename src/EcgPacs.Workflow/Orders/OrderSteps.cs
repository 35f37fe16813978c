using EcgPacs.Hl7;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Matching;
using static System.FormattableString;

namespace EcgPacs.Workflow.Orders;

/// <summary>Applies what a group says of the steps of its procedure: one for each IPC, or else one in OBR-20.</summary>
internal static class OrderSteps
{
    private const int MaxSteps = 200;
    private const int MaxStations = 64;

    /// <param name="isAddition">Whether an earlier group of the same message has described this procedure.</param>
    public static List<ScheduledStep> Apply(
        OrderGroup group, IReadOnlyList<ScheduledStep> known, bool isAddition, ICollection<string> warnings)
    {
        var controls = group.Segments.Where(segment => segment.Name == "IPC").ToList();
        if (controls.Count == 0 && group.StepId.IsEmpty && known.Count > 0 && !(isAddition && group.IsNew))
        {
            return Rescheduled(group, known);
        }

        var unnamed = known.ToList();
        var named = new List<ScheduledStep>();
        foreach (var control in controls.DefaultIfEmpty(new("IPC")))
        {
            var id = control[4].IsEmpty && controls.Count <= 1 ? group.StepId : control[4];
            var old = Take(unnamed, step => id.Value is not null && step.Id == id.Value)
                ?? Take(unnamed, step => !isAddition && IsRenamed(step, id.Value, group, known.Count));
            named.Add(Changed(old ?? new(), id, control, group));
        }

        // Repeating segments are a snapshot, so a change with IPC segments gives all steps that are left.
        if (group.IsChange && controls.Count > 0 && !isAddition && unnamed.Count > 0)
        {
            warnings.Add(Invariant($"ORC {group.Sequence} no longer has {unnamed.Count} of its order's steps."));
            return named;
        }

        return unnamed.Count + named.Count <= MaxSteps
            ? [.. unnamed.Concat(named).DistinctBy(Key)]
            : throw group.Refusal(Hl7ErrorCode.SegmentSequence, null, $"A procedure may have {MaxSteps} steps.");
    }

    public static List<ScheduledStep> Rescheduled(OrderGroup group, IEnumerable<ScheduledStep> steps) =>
        [.. steps.Select(step => step with { Start = group.ScheduledAt(step.Start) })];

    /// <summary>A new order with another step ID adds a step. Anything else renames the only step.</summary>
    private static bool IsRenamed(ScheduledStep step, string? id, OrderGroup group, int knownCount) =>
        step.Id is null || (knownCount == 1 && (id is null || !group.IsNew));

    private static ScheduledStep? Take(List<ScheduledStep> steps, Predicate<ScheduledStep> isWanted)
    {
        var step = steps.Find(isWanted);
        steps.RemoveAll(other => ReferenceEquals(other, step));
        return step;
    }

    private static ScheduledStep Changed(ScheduledStep step, Hl7Field id, Hl7Segment control, OrderGroup group) =>
        step with
        {
            Id = id.IsEmpty ? step.Id : id.Value,
            Modality = control[5].IsEmpty ? step.Modality : Modalities.Spelt(control[5].Value),
            Stations = control[9].IsEmpty ? step.Stations : Stations(control[9], group),
            Start = group.ScheduledAt(step.Start),
        };

    private static List<string> Stations(Hl7Field field, OrderGroup group)
    {
        var titles = field.Repetitions.Select(title => title.Value).OfType<string>().Take(MaxStations + 1).ToList();
        return titles.Count <= MaxStations
            ? titles
            : throw group.Refusal(Hl7ErrorCode.DataType, null, $"IPC-9 may name {MaxStations} stations.");
    }

    private static object Key(ScheduledStep step) =>
        (step.Id, step.Modality, step.Start, string.Join('\\', step.Stations));
}
