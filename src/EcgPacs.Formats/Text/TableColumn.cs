using System.Text.RegularExpressions;

namespace EcgPacs.Formats;

/// <summary>A column of a table, with its heading split into name and unit.</summary>
internal sealed partial record TableColumn(int Index, string Name, string? Unit)
{
    /// <summary>Whether it rises through the first rows, as times and row numbers do.</summary>
    public bool Rises { get; init; }

    public bool IsKnown => LeadNames.IsEcg(Name) || TimeColumn.IsTime(this);

    public bool NamesALead => LeadNames.FromLabel(Name) is not null;

    /// <param name="otherUnit">Counts if the heading holds none.</param>
    public static TableColumn Of(int index, string heading, string? otherUnit = null)
    {
        var match = Heading().Match(LeadNames.Clean(heading));
        var name = match.Groups["name"].Value;
        var unit = match.Groups["unit"].Value.Trim();
        if (!match.Success || (LeadNames.FromLabel(heading) is not null && VoltageUnit.Parse(unit) is null))
        {
            return new TableColumn(index, heading, otherUnit?.Any(char.IsLetter) == true ? otherUnit : null);
        }

        return new TableColumn(index, name, unit);
    }

    [GeneratedRegex(
        @"^(?<name>.*?)\s*([(\[\uFF08](?<unit>[^)\]\uFF09]*)[)\]\uFF09]"
            + @"|[\s_/]+(in\s+)?(?<unit>([nu\u00B5\u03BCm] ?)?V|[nu\u00B5m]?s|m?sec|seconds|min))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Heading();
}
