using System.Globalization;
using System.Text;
using static EcgPacs.Reports.BidiClass;

namespace EcgPacs.Reports;

/// <summary>
/// A paragraph under the Unicode bidirectional algorithm (Standard Annex 9), whose rules the comments name. Levels are
/// resolved for the whole of it, and each line is put in order after wrapping. The package feed has no library for it.
/// </summary>
internal sealed class BidiParagraph
{
    /// <summary>No character under this runs from right to left, or is a mark of direction.</summary>
    private const char FirstRightToLeft = '\u0590';

    private readonly int[] codePoints;

    /// <summary>Where each code point starts in the text.</summary>
    private readonly List<int> offsets = [];
    private readonly BidiClass[] classes;
    private readonly int[] levels;

    /// <summary>For the start of an isolate, the place of its end; else the length of the text.</summary>
    private readonly int[] isolateEnds;
    private readonly int baseLevel;

    /// <param name="isRightToLeft">By default, the direction of its first letter.</param>
    public BidiParagraph(string text, bool? isRightToLeft = null)
    {
        codePoints = [.. text.EnumerateRunes().Select(rune => rune.Value)];
        var offset = 0;
        foreach (var codePoint in codePoints)
        {
            offsets.Add(offset);
            offset += codePoint > char.MaxValue ? 2 : 1;
        }

        classes = Array.ConvertAll(codePoints, BidiClasses.Of);
        levels = new int[classes.Length];
        isolateEnds = MatchIsolates();
        IsRightToLeft = isRightToLeft ?? StartsRightToLeft(0, classes.Length);
        baseLevel = IsRightToLeft ? 1 : 0;

        var types = ApplyExplicitLevels();
        Sequences(types).ForEach(sequence => sequence.Resolve(levels));
        codePoints = ArabicJoining.Joined(codePoints);
    }

    public bool IsRightToLeft { get; }

    /// <summary>False for most text, which is drawn as it is written.</summary>
    public static bool IsNeededFor(string text) => text.Any(character => character >= FirstRightToLeft
        ? char.IsSurrogate(character) || BidiClasses.Of(character) is R or AL or AN || IsInvisible(character)
        : character > '~' && IsInvisible(character));

    /// <summary>A text of one line as it is drawn.</summary>
    public static string Drawn(string line, bool? isRightToLeft = null) => isRightToLeft == true || IsNeededFor(line)
        ? new BidiParagraph(line, isRightToLeft).Line(0, line.Length)
        : line;

    /// <summary>A part of the text as it is drawn: left to right, mirrored, joined, with no controls.</summary>
    public string Line(int start, int length)
    {
        var line = LevelsOfLine(PlaceOf(start), PlaceOf(start + length));
        Reorder(line);

        var drawn = new StringBuilder();
        foreach (var (index, level) in line.Where(one => !IsInvisible(codePoints[one.Index])))
        {
            // L4.
            drawn.Append(char.ConvertFromUtf32(level % 2 == 1 ? Mirrors.Of(codePoints[index]) : codePoints[index]));
        }

        return drawn.ToString();
    }

    private static bool IsInvisible(int codePoint) =>
        CharUnicodeInfo.GetUnicodeCategory(codePoint) == UnicodeCategory.Format;

    /// <summary>L2: from the highest level down, each stretch at that level or above is turned round.</summary>
    private static void Reorder(List<(int Index, int Level)> line)
    {
        for (var level = line.Select(one => one.Level).DefaultIfEmpty().Max(); level > 0; level--)
        {
            for (var start = 0; start < line.Count; start++)
            {
                var end = start;
                while (end < line.Count && line[end].Level >= level)
                {
                    end++;
                }

                line.Reverse(start, end - start);
                start = end;
            }
        }
    }

    private int PlaceOf(int offset) => offsets.BinarySearch(offset) is >= 0 and var place ? place : offsets.Count;

    /// <summary>L1: separators, and blanks before them or at the end, run with the paragraph.</summary>
    private List<(int Index, int Level)> LevelsOfLine(int first, int end)
    {
        List<(int Index, int Level)> line = [];
        var isAtEnd = true;
        for (var index = end - 1; index >= first; index--)
        {
            var type = classes[index];
            if (!type.IsPassedOver())
            {
                isAtEnd = type is S or B || (isAtEnd && (type is WS or PDI || type.StartsIsolate()));
                line.Add((index, isAtEnd ? baseLevel : levels[index]));
            }
        }

        line.Reverse();
        return line;
    }

    /// <summary>BD9.</summary>
    private int[] MatchIsolates()
    {
        int[] ends = [.. classes.Select(_ => classes.Length)];
        var open = new Stack<int>();
        foreach (var (index, type) in classes.Index())
        {
            if (type.StartsIsolate())
            {
                open.Push(index);
            }
            else if (type == PDI && open.TryPop(out var start))
            {
                ends[start] = index;
            }
        }

        return ends;
    }

    /// <summary>P2 and P3: by the first letter outside any isolate.</summary>
    private bool StartsRightToLeft(int start, int end)
    {
        for (var index = start; index < end; index++)
        {
            if (classes[index] is L or R or AL)
            {
                return classes[index] != L;
            }

            index = classes[index].StartsIsolate() ? isolateEnds[index] : index;
        }

        return false;
    }

    /// <summary>X1 to X8.</summary>
    /// <returns>The classes after overrides.</returns>
    private BidiClass[] ApplyExplicitLevels()
    {
        BidiClass[] types = [.. classes];
        var nesting = new Nesting(baseLevel);
        foreach (var (index, type) in classes.Index())
        {
            if (type == PDI)
            {
                nesting.EndIsolate();
            }

            levels[index] = type == B ? baseLevel : nesting.Level;
            types[index] = type == B ? B : nesting.Override ?? type;
            if (type.StartsIsolate())
            {
                nesting.StartIsolate(type == RLI || (type == FSI && StartsRightToLeft(index + 1, isolateEnds[index])));
            }
            else if (type is LRE or RLE or LRO or RLO)
            {
                nesting.StartEmbedding(type is RLE or RLO, overrides: type is LRO or RLO);
            }
            else if (type == PDF)
            {
                nesting.EndEmbedding();
            }
        }

        return types;
    }

    /// <summary>X10: the runs of one level, of which those on both sides of an isolate count as one.</summary>
    private List<RunSequence> Sequences(BidiClass[] types)
    {
        var kept = Enumerable.Range(0, classes.Length).Where(index => !classes[index].IsPassedOver()).ToList();
        List<List<int>> sequences = [];
        Dictionary<int, List<int>> waitingFor = [];
        List<int> current = [];
        foreach (var index in kept)
        {
            if (current.Count == 0 || levels[index] != levels[current[^1]])
            {
                if (current.Count > 0 && classes[current[^1]].StartsIsolate())
                {
                    waitingFor[isolateEnds[current[^1]]] = current;
                }

                current = waitingFor.GetValueOrDefault(index) ?? [];
                sequences.AddRange(current.Count == 0 ? [current] : []);
            }

            current.Add(index);
        }

        return sequences.ConvertAll(places => new RunSequence(
            places,
            [.. places.Select(index => types[index])],
            [.. places.Select(index => codePoints[index])],
            levels[places[0]],
            before: Beside(places[0], -1),
            after: Beside(places[^1], classes[places[^1]].StartsIsolate() ? kept.Count : 1)));

        BidiClass Beside(int index, int step)
        {
            var place = kept.BinarySearch(index) + step;
            var neighbour = place >= 0 && place < kept.Count ? levels[kept[place]] : baseLevel;
            return BidiClasses.DirectionOf(Math.Max(levels[index], neighbour));
        }
    }
}
