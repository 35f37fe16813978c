using System.Globalization;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>A channel that the user wants read.</summary>
/// <param name="Channel">Its label, or else its place in the file, from 1.</param>
/// <param name="Lead">The lead that it is; null to keep its label.</param>
public sealed record ChannelChoice(string Channel, string? Lead = null)
{
    public const string ListRule = "must list channels by number or label, each alone or with its lead, as in 2=II,V5";

    internal const string Advice = "Pick the leads with --channels, such as 1=I,2=II.";

    private const int MaxLabelsShown = 20;

    /// <summary>Reads a list such as "2=II,chan 3=V5,V6". A blank text is an empty list.</summary>
    /// <exception cref="FormatException">An entry is incomplete.</exception>
    public static ChannelChoice[] ParseList(string? text) =>
        IsList(text) ? [.. Entries(text).OfType<ChannelChoice>()] : throw new FormatException($"it {ListRule}");

    public static bool IsList(string? text) => !Entries(text).Contains(null);

    /// <summary>The place of each chosen channel among the labels, and the label that it gets.</summary>
    internal static List<(int Index, string Label)> Pick(
        IReadOnlyList<ChannelChoice> choices, IReadOnlyList<string> labels)
    {
        var picked = choices.Select(choice => choice.PickFrom(labels)).ToList();
        var leads = picked.Select(one => LeadNames.FromLabel(one.Label)).OfType<string>().ToList();
        if (picked.DistinctBy(one => one.Index).Count() < picked.Count || leads.Distinct().Count() < leads.Count)
        {
            throw new InvalidDataException("--channels names a channel or a lead twice.");
        }

        return picked;
    }

    /// <summary>For a format whose reader takes all its ECG leads.</summary>
    internal static RawStudy Apply(IReadOnlyList<ChannelChoice> choices, RawStudy study)
    {
        if (choices.Count == 0)
        {
            return study;
        }

        var picked = Pick(choices, [.. study.Leads.Select(lead => lead.Name)]);
        var leads = LeadNames.ToLeads(picked.Select(one => one.Label))
            .Zip(picked, (named, one) => study.Leads[one.Index] with { Name = named.Name, Code = named.Code })
            .ToList();
        var names = picked.Select(one => study.Leads[one.Index].Name).Zip(leads.Select(lead => lead.Name));
        var strips = study.Strips.Select(strip =>
            strip with { Leads = picked.ConvertAll(one => strip.Leads[one.Index]) });
        return study with
        {
            Leads = leads,
            Strips = [.. strips],
            DeviceValues = study.DeviceValues?.WithLeads(names.ToDictionary()),
        };
    }

    internal static string List(IEnumerable<string> labels) => string.Join(", ", labels.Take(MaxLabelsShown)
        .Select((label, index) => Invariant($"{index + 1} \"{LeadNames.Clean(label)}\"")));

    private static IEnumerable<ChannelChoice?> Entries(string? text) => string.IsNullOrWhiteSpace(text)
        ? []
        : text.Split(',').Select(entry => entry.Split('=', StringSplitOptions.TrimEntries) switch
        {
            [[_, ..] channel] => new ChannelChoice(channel),
            [[_, ..] channel, [_, ..] lead] => new ChannelChoice(channel, lead),
            _ => null,
        });

    private (int Index, string Label) PickFrom(IReadOnlyList<string> labels)
    {
        var lead = LeadNames.FromLabel(Channel);
        var matches = Enumerable.Range(0, labels.Count)
            .Where(index => LeadNames.Clean(labels[index]).Equals(Channel, StringComparison.OrdinalIgnoreCase)
                || (lead is not null && LeadNames.FromLabel(labels[index]) == lead))
            .ToList();
        var isNumber = int.TryParse(Channel, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        var found = matches switch
        {
            [var only] => only,
            [] when isNumber && number >= 1 && number <= labels.Count => number - 1,
            _ => throw new InvalidDataException(
                $"The file has {(matches.Count == 0 ? "no" : "more than one")} channel \"{LeadNames.Clean(Channel)}\". "
                + $"It has {List(labels)}."),
        };
        return (found, Lead ?? labels[found]);
    }
}
