using System.Runtime.InteropServices;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>Reads CSV and other text with a column for each lead.</summary>
internal sealed class TableReader
{
    private const long MaxFileBytes = 1L << 30;

    /// <summary>Even in volts this stays far inside a float.</summary>
    private const double MaxValue = 1e15;

    private readonly TableLayout layout;
    private readonly TableNumbers numbers;
    private readonly List<TableColumn> leadColumns;
    private readonly TableColumn? timeColumn;
    private readonly List<double> times = [];
    private readonly List<List<float>> samples;

    private TableReader(TableLayout layout, bool needsTimes)
    {
        this.layout = layout;
        numbers = new TableNumbers(layout.FirstRows.SelectMany(cells => cells), layout.Delimiter);
        RecordingLimits.CheckChannels(layout.Columns.Count);
        leadColumns = LeadColumns(layout);
        samples = leadColumns.ConvertAll(_ => new List<float>());
        timeColumn = !needsTimes
            ? null
            : layout.Columns.FirstOrDefault(TimeColumn.IsTime)
                ?? throw new InvalidDataException(
                    $"The table has no time column and states no sampling rate. {TimeColumn.RateAdvice}");
    }

    public static RawStudy Read(string path, VoltageUnit? unit, double? rateHz)
    {
        var layout = TableLayout.Detect(path);
        rateHz ??= layout.Columns.Any(TimeColumn.IsTime) ? null : layout.StatedRateHz;
        var table = new TableReader(layout, needsTimes: rateHz is null);
        var units = table.leadColumns.ConvertAll(column => unit ?? VoltageUnit.Parse(column.Unit));
        table.ReadRows(path, units.ConvertAll(known => known?.Microvolts ?? 1));

        var (rate, gaps) = rateHz is { } given ? (given, []) : TimeColumn.Analyse(table.times, table.TimeUnit());
        var strips = table.Strips(rate, gaps);
        ScaleUnknownUnits(strips, units, rate);
        return new RawStudy(
            RawStudy.HeaderOf(path, "CSV"),
            rate,
            LeadNames.ToLeads(table.leadColumns.Select(column => column.Name)),
            strips)
        {
            CalibrationProblem = units.Contains(null)
                ? $"The table does not state the unit of its values. {Amplitudes.UnitAdvice}"
                : null,
        };
    }

    /// <summary>The columns that name a lead; if none does, all that are not plainly something else.</summary>
    private static List<TableColumn> LeadColumns(TableLayout layout)
    {
        var voltages = layout.Columns
            .Where(column => column.Unit is null || VoltageUnit.Parse(column.Unit) is not null).ToList();
        List<TableColumn>[] choices =
        [
            voltages.FindAll(column => LeadNames.IsEcg(column.Name)),
            [.. layout.Columns.Where(column => LeadNames.IsEcg(column.Name))],
            voltages.FindAll(column => !TimeColumn.IsTime(column) && !TimeColumn.IsRowNumber(column)
                && !LeadNames.IsOtherSignal(column.Name) && !OnlyRises(layout, column)),
        ];
        return Array.Find(choices, columns => columns.Count > 0)
            ?? throw new InvalidDataException("No column of the table is an ECG lead.");
    }

    /// <summary>A column without a telling heading that only rises holds times or row numbers.</summary>
    private static bool OnlyRises(TableLayout layout, TableColumn column)
    {
        var values = layout
            .FirstRows.Select(cells => Plausible.Number(cells.ElementAtOrDefault(column.Index)))
            .ToList();
        return values.Zip(values.Skip(1)).All(pair => pair.Second > pair.First);
    }

    /// <summary>Brings values without a unit to the size of an ECG, so that beats can still be found in them.</summary>
    private static void ScaleUnknownUnits(List<Strip> strips, List<VoltageUnit?> units, double rateHz)
    {
        var unknown = strips.ConvertAll(strip =>
            strip with
            {
                Leads = [.. strip.Leads.Where((_, lead) => units[lead] is null)],
            });
        var factor = units.Contains(null) ? (float)Amplitudes.LikeliestUnit(unknown, rateHz).Microvolts : 1;
        foreach (var lead in unknown.SelectMany(strip => strip.Leads))
        {
            foreach (ref var sample in lead.Span)
            {
                sample = float.IsNaN(sample) ? sample : sample * factor;
            }
        }
    }

    private string? TimeUnit() =>
        TimeColumn.ClockSeconds(layout.FirstRows[0].ElementAtOrDefault(timeColumn!.Index) ?? "") is not null
            ? "s"
            : timeColumn.Unit ?? timeColumn.Name;

    private void ReadRows(string path, List<double> microvoltsPerUnit)
    {
        using var reader = TextFile.Open(path);
        if (reader.BaseStream.Length > MaxFileBytes)
        {
            throw new InvalidDataException("The text file is larger than 1 GiB.");
        }

        foreach (var _ in layout.Preamble)
        {
            reader.ReadLine();
        }

        foreach (
            var (row, cells) in TableLayout
                .Rows(reader, layout.Delimiter)
                .Where(row => !TableLayout.IsBlankOrComment(row.Cells)))
        {
            var line = layout.Preamble.Count + row;
            if (cells.Length <= leadColumns[^1].Index || cells.Length <= timeColumn?.Index
                || (layout.Delimiter == ' ' && cells.Length != layout.Columns.Count))
            {
                throw new InvalidDataException(
                    Invariant($"Line {line} has {cells.Length} of {layout.Columns.Count} columns."));
            }

            for (var lead = 0; lead < samples.Count; lead++)
            {
                var cell = cells[leadColumns[lead].Index];
                samples[lead]
                    .Add(
                        TableNumbers.IsMissing(cell) ? float.NaN : (float)(Number(cell, line) * microvoltsPerUnit[lead])
                    );
            }

            if (timeColumn is not null)
            {
                times.Add(TimeColumn.ClockSeconds(cells[timeColumn.Index]) ?? Number(cells[timeColumn.Index], line));
            }

            if (samples[0].Count % 4096 == 1)
            {
                RecordingLimits.CheckSamples(samples.Count, samples[0].Count);
            }
        }
    }

    private double Number(string cell, long line) =>
        numbers.Parse(cell) is { } number and > -MaxValue and < MaxValue
            ? number
            : throw new InvalidDataException(
                Invariant($"Line {line}: \"{LeadNames.Clean(cell)}\" is not a number, or can be read as two. ")
                    + "Write it like -1234.5.");

    /// <summary>A few lost rows become missing samples, and a longer loss starts a new strip.</summary>
    private List<Strip> Strips(double rateHz, List<(int Row, double Lost)> gaps)
    {
        var shortLoss = MissingSamples.MinGapSeconds * rateHz;
        var length = samples[0].Count + (long)gaps.Where(gap => gap.Lost < shortLoss).Sum(gap => gap.Lost);
        RecordingLimits.CheckSize(rateHz, samples.Count, length);
        RecordingLimits.CheckSegments(gaps.Count(gap => gap.Lost >= shortLoss));

        var (whole, strips) = (Strip.Allocate(0, samples.Count, length), new List<Strip>());
        var (row, position, stripStart, skipped) = (0, 0, 0, 0.0);
        foreach (var (end, lost) in gaps.Append((samples[0].Count, double.PositiveInfinity)))
        {
            var filled = lost < shortLoss ? (int)lost : 0;
            foreach (var (source, target) in samples.Zip(whole.Leads))
            {
                CollectionsMarshal.AsSpan(source)[row..end].CopyTo(target.Span[position..]);
                target.Span.Slice(position + end - row, filled).Fill(float.NaN);
            }

            (position, row) = (position + end - row + filled, end);
            if (lost >= shortLoss)
            {
                strips.Add(
                    whole.Slice(stripStart, position, rateHz) with
                    {
                        StartSeconds = (stripStart + skipped) / rateHz,
                    });
                (stripStart, skipped) = (position, skipped + lost);
            }
        }

        return strips;
    }
}
