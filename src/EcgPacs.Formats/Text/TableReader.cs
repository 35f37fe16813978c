using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>Reads CSV and other text with a column for each lead.</summary>
internal sealed class TableReader
{
    private const long MaxFileBytes = 1L << 30;

    /// <summary>Even in volts this stays far inside a float.</summary>
    private const double MaxValue = 1e15;

    /// <summary>Room for nanoseconds since 1970.</summary>
    private const double MaxTime = 1e19;

    private const double MaxRoundingError = 1e-4;
    private const double MaxClockError = 0.01;

    private readonly TableLayout layout;
    private readonly TableNumbers numbers;
    private readonly List<TableColumn> leadColumns;
    private readonly TableColumn? timeColumn;
    private readonly List<double> times = [];
    private readonly List<string> warnings = [];
    private readonly int lastColumn;
    private int rowCount;

    private TableReader(string path, TableLayout layout, bool needsTimes, IReadOnlyList<ChannelChoice> choices)
    {
        this.layout = layout;
        numbers = new TableNumbers(layout.FirstRows.SelectMany(cells => cells), layout.Delimiter, AllCells(path));
        RecordingLimits.CheckChannels(layout.Columns.Count);
        leadColumns = choices.Count == 0
            ? LeadColumns(layout)
            : ChannelChoice.Pick(choices, [.. layout.Columns.Select(column => column.Name)])
                .ConvertAll(channel => layout.Columns[channel.Index] with { Name = channel.Label });
        timeColumn = !needsTimes
            ? null
            : layout.Columns.Where(TimeColumn.IsTime).OrderByDescending(column => column.Rises).FirstOrDefault()
                ?? throw new InvalidDataException(
                    $"The table has no time column and states no sampling rate. {TimeColumn.RateAdvice}");
        lastColumn = Math.Max(leadColumns.Max(column => column.Index), timeColumn?.Index ?? 0);
    }

    public static RawStudy Read(string path, VoltageUnit? unit, double? rateHz, IReadOnlyList<ChannelChoice> choices)
    {
        var layout = TableLayout.Detect(path);
        if (layout.Problem is { } problem)
        {
            throw new InvalidDataException(problem);
        }

        var block = layout.Block;
        var statedRates = block.RatesHz();
        var statedHz = statedRates is [var only] ? only : (double?)null;
        var hasTimes = layout.Columns.Any(TimeColumn.IsTime);
        if (rateHz is null && !hasTimes && statedRates.Count > 1)
        {
            throw new InvalidDataException(
                Invariant($"The table states both {statedRates[0]} and {statedRates[1]} Hz. {TimeColumn.RateAdvice}"));
        }

        rateHz ??= hasTimes ? null : statedHz;
        var table = new TableReader(path, layout, needsTimes: rateHz is null, choices);
        var statedUnit = block.Units() is [var single] ? single : null;
        var units = table.leadColumns.ConvertAll(column =>
            unit ?? (column.Unit is null ? statedUnit : VoltageUnit.Parse(column.Unit)));
        var rows = table.ReadRows(path, rateHz, units.ConvertAll(known => known?.Microvolts ?? 1));

        var (rate, gaps) = rateHz is { } given ? (given, []) : table.RateAndGaps(statedHz);
        var strips = table.Strips(rows, rate, gaps);
        ScaleUnknownUnits(strips, units, rate);
        return new RawStudy(
            RawStudy.HeaderOf(path, "CSV"),
            rate,
            LeadNames.ToLeads(table.leadColumns.Select(column => column.Name)),
            strips)
        {
            CalibrationProblem = unit is null ? table.CalibrationProblem(block, units) : null,
            StatesNoLength = true,
            Warnings = table.warnings,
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
                && !LeadNames.IsOtherSignal(column.Name) && !column.Rises),
        ];
        return Array.Find(choices, columns => columns.Count > 0)
            ?? throw new InvalidDataException($"No column of the table is an ECG lead. {ChannelChoice.Advice}");
    }

    /// <summary>Words alone, such as "End of data".</summary>
    private static bool IsText(string[] cells) => cells[0] is [var first, ..] && char.IsLetter(first)
        && !TableNumbers.IsMissing(cells[0]) && !Array.Exists(cells, TableNumbers.LooksNumeric);

    private string? CalibrationProblem(HeaderBlock block, List<VoltageUnit?> units)
    {
        if (units.Contains(null))
        {
            var cause = block.Units().Count > 1 ? "states several units for" : "does not state the unit of";
            return $"The table {cause} its values. {Amplitudes.UnitAdvice}";
        }

        return leadColumns.Exists(column => column.Unit is null) && block.UnclearFactor() is { } line
            ? $"The table states \"{LeadNames.Clean(line)}\", but not whether its values are already scaled by that. "
                + "If they are, say so with --unit."
            : null;
    }

    /// <summary>The times count before a stated rate, since they also show losses. But they may be rounded.</summary>
    private (double RateHz, List<(int Row, double Lost)> Gaps) RateAndGaps(double? statedHz)
    {
        try
        {
            var (rateHz, gaps) = TimeColumn.Analyse(times, TimeUnit());
            var disagreement = Math.Abs(rateHz / statedHz - 1 ?? 0);
            if (disagreement > MaxClockError)
            {
                warnings.Add(
                    Invariant($"The table states {statedHz} Hz, but its times give {rateHz} Hz, which is used."));
            }

            return (disagreement <= MaxRoundingError ? statedHz ?? rateHz : rateHz, gaps);
        }
        catch (InvalidDataException) when (statedHz is not null)
        {
            warnings.Add("The table's times give no rate, so the stated one is used, and lost rows cannot be seen.");
            return (statedHz.Value, []);
        }
    }

    /// <summary>Brings values without a unit to the size of an ECG, so that beats can still be found in them.</summary>
    private static void ScaleUnknownUnits(List<Strip> strips, List<VoltageUnit?> units, double rateHz)
    {
        var unknown = strips.ConvertAll(strip =>
            strip with { Leads = [.. strip.Leads.Where((_, lead) => units[lead] is null)] });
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

    /// <summary>Counts the lines, so that a table past a limit is refused before memory is taken for it.</summary>
    private long MostRows(string path, long fileBytes, double? rateHz)
    {
        var lines = fileBytes <= MaxFileBytes
            ? TextFile.CountLines(path) - layout.Preamble.Count(line => line.Length > 0)
            : throw new InvalidDataException("The text file is larger than 1 GiB.");
        RecordingLimits.CheckSamples(leadColumns.Count, lines);
        if (rateHz is { } known)
        {
            RecordingLimits.CheckSize(known, leadColumns.Count, lines);
        }

        // Even an empty cell takes a byte.
        return Math.Min(lines, fileBytes / leadColumns.Count + 1);
    }

    /// <summary>The samples, followed by unused room for each comment among them.</summary>
    private Strip ReadRows(string path, double? rateHz, List<double> microvoltsPerUnit)
    {
        using var reader = TextFile.Open(path);
        var samples = Strip.Allocate(0, leadColumns.Count, MostRows(path, reader.BaseStream.Length, rateHz));
        foreach (var (row, cells) in RowsOf(reader))
        {
            var line = layout.Preamble.Count + row;
            CheckRow(cells, line, hasRoom: rowCount < samples.Length);
            for (var lead = 0; lead < leadColumns.Count; lead++)
            {
                var cell = cells[leadColumns[lead].Index];
                samples.Leads[lead].Span[rowCount] =
                    TableNumbers.IsMissing(cell) ? float.NaN : (float)(Number(cell, line) * microvoltsPerUnit[lead]);
            }

            if (timeColumn is not null)
            {
                var time = cells[timeColumn.Index];
                times.Add(TimeColumn.ClockSeconds(time, times.LastOrDefault()) ?? Number(time, line, MaxTime));
            }

            rowCount++;
        }

        return samples;
    }

    /// <summary>The rows of samples. Text is passed over only where it ends the table.</summary>
    private IEnumerable<(long Row, string[] Cells)> RowsOf(TextReader reader)
    {
        foreach (var _ in layout.Preamble)
        {
            reader.ReadLine();
        }

        (long, string[])? text = null;
        var rows = TableLayout.Rows(reader, layout.Delimiter).Where(row => !TableLayout.IsBlankOrComment(row.Cells));
        foreach (var row in rows)
        {
            if (IsText(row.Cells))
            {
                text ??= row;
                continue;
            }

            if (text is { } amongSamples)
            {
                yield return amongSamples;
                text = null;
            }

            yield return row;
        }
    }

    private IEnumerable<string> AllCells(string path)
    {
        using var reader = TextFile.Open(path);
        foreach (var cell in RowsOf(reader).SelectMany(row => row.Cells))
        {
            yield return cell;
        }
    }

    /// <summary>A number beyond the last column shows that a stray delimiter has shifted the cells.</summary>
    private void CheckRow(string[] cells, long line, bool hasRoom)
    {
        var width = layout.Columns.Count;
        if (cells.Length <= lastColumn
            || (layout.Delimiter == ' ' && cells.Length != width)
            || (cells.Length > width && TableNumbers.LooksNumeric(cells[width])))
        {
            throw new InvalidDataException(Invariant($"Line {line} has {cells.Length} columns, and not {width}."));
        }

        if (!hasRoom)
        {
            throw new InvalidDataException("The file grew while it was read.");
        }
    }

    private double Number(string cell, long line, double limit = MaxValue) =>
        numbers.Parse(cell) is { } number && Math.Abs(number) < limit
            ? number
            : throw new InvalidDataException(
                Invariant($"Line {line}: \"{LeadNames.Clean(cell)}\" is not a number, or can be read as two. ")
                    + "Write it like -1234.5.");

    /// <summary>A few lost rows become missing samples, and a longer loss starts a new strip.</summary>
    private List<Strip> Strips(Strip rows, double rateHz, List<(int Row, double Lost)> gaps)
    {
        var shortLoss = MissingSamples.MinGapSeconds * rateHz;
        var length = rowCount + (long)gaps.Where(gap => gap.Lost < shortLoss).Sum(gap => gap.Lost);
        RecordingLimits.CheckSize(rateHz, leadColumns.Count, length);
        RecordingLimits.CheckSegments(gaps.Count(gap => gap.Lost >= shortLoss) + 1);
        if (length > 2L * rowCount)
        {
            throw new InvalidDataException($"The times are too uneven to give a rate. {TimeColumn.RateAdvice}");
        }

        var whole = length == rowCount ? rows : Strip.Allocate(0, leadColumns.Count, length);
        var (strips, row, position, stripStart, skipped) = (new List<Strip>(), 0, 0, 0, 0.0);
        foreach (var (end, lost) in gaps.Append((rowCount, double.PositiveInfinity)))
        {
            var filled = lost < shortLoss ? (int)lost : 0;
            foreach (var (source, target) in rows.Leads.Zip(whole.Leads))
            {
                source[row..end].CopyTo(target[position..]);
                target.Span.Slice(position + end - row, filled).Fill(float.NaN);
            }

            (position, row) = (position + end - row + filled, end);
            if (lost >= shortLoss)
            {
                var startSeconds = (stripStart + skipped) / rateHz;
                strips.Add(whole.Slice(stripStart, position, rateHz) with { StartSeconds = startSeconds });
                (stripStart, skipped) = (position, skipped + lost);
            }
        }

        return strips;
    }
}
