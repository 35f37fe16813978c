using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>The device's own values beside ours, as tables for the PDF and the console.</summary>
public static class DeviceTables
{
    public const string Heading = "Compared with the device";

    private const int MaxMomentsInATable = 5;
    private const string None = "–";

    /// <summary>None if the files hold no values of the device.</summary>
    public static IReadOnlyList<Table> Of(StudyResult result)
    {
        if (DeviceComparison.Of(result) is not { } comparison)
        {
            return [];
        }

        var moments = comparison.Moments();
        var withLevels = moments.FindAll(moment => moment.St.Count > 0);
        var levels = withLevels.Chunk(MaxMomentsInATable);
        List<Table> tables = [Rates(moments, comparison.HighestRate), .. levels.Select(Levels)];
        tables[^1] = tables[^1] with { Note = Note(comparison.Device) };
        return tables.FindAll(table => table.Rows.Count > 0);
    }

    private static Table Rates(List<ComparedMoment> moments, Compared highest)
    {
        static string Whole(double? rate) => rate is null ? "" : Invariant($"{rate:0}");
        var rows = moments.Select(moment => (Name: Name(moment), Rate: moment.BeatsPerMinute))
            .Append((Name: "Highest", Rate: highest))
            .Where(row => row.Rate.Device is not null)
            .Select(row => new[] { row.Name, Whole(row.Rate.Device), Whole(row.Rate.Ours) });
        return new Table("Heart rate", ["When", "Device (/min)", $"{Wording.Product} (/min)"], [.. rows]);
    }

    private static Table Levels(ComparedMoment[] moments)
    {
        static string Level(double? microvolts) =>
            microvolts is { } known ? StText.Level(known).Replace('-', '−') : None;
        static string Cell(Compared? pair) => pair is null ? "" : $"{Level(pair.Device)} / {Level(pair.Ours)}";
        var rows = moments.SelectMany(moment => moment.St).Select(level => level.Lead).Distinct().Select(lead => moments
            .Select(moment => Cell(moment.St.FirstOrDefault(level => level.Lead == lead).Microvolts))
            .Prepend(lead)
            .ToList());
        return new Table(
            $"ST level ({StText.Unit}): device / {Wording.Product}", ["Lead", .. moments.Select(Name)], [.. rows]);
    }

    /// <summary>"Recovery 1 min" of "recovery-1min".</summary>
    private static string Name(ComparedMoment moment)
    {
        var words = moment.Phase.Replace('-', ' ').Replace("min", " min", StringComparison.Ordinal);
        return words.Length == 0 ? words : char.ToUpperInvariant(words[0]) + words[1..];
    }

    private static string Note(DeviceValues device) => Wording.Join(
        " ",
        "The device's values are from its export: at rest and at the peak its summary, else its nearest trend entry.",
        device.StPointMilliseconds is { } point ? Invariant($"It reads the ST level at J + {point:0} ms.") : null,
        "No result here rests on them.");
}
