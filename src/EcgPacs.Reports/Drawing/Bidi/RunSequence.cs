using static EcgPacs.Reports.BidiClass;

namespace EcgPacs.Reports;

/// <summary>The characters of one level that are resolved together: an isolating run sequence of Annex 9.</summary>
/// <param name="places">Their places in the paragraph.</param>
/// <param name="before">The direction at its start.</param>
/// <param name="after">The direction at its end.</param>
internal sealed class RunSequence(
    List<int> places, BidiClass[] types, int[] codePoints, int level, BidiClass before, BidiClass after)
{
    private const int MaxOpenBrackets = 63;

    private readonly BidiClass embedding = BidiClasses.DirectionOf(level);

    /// <summary>Writes the level of each of its characters into those of the paragraph.</summary>
    public void Resolve(int[] levels)
    {
        var isMark = Array.ConvertAll(types, type => type == NSM);
        ResolveMarksAndArabic();
        ResolveNumbers();
        ResolveBrackets(isMark);
        ResolveNeutrals();

        // I1 and I2.
        foreach (var (index, type) in types.Index())
        {
            levels[places[index]] = level + type switch
            {
                _ when type == embedding => 0,
                EN or AN when embedding == L => 2,
                _ => 1,
            };
        }
    }

    /// <summary>Beside neutrals, a number counts as right to left.</summary>
    private static BidiClass? Strong(BidiClass type) => type switch { L => L, R or EN or AN => R, _ => null };

    /// <summary>W1 to W3.</summary>
    private void ResolveMarksAndArabic()
    {
        var previous = before;
        var letter = before;
        for (var index = 0; index < types.Length; index++)
        {
            if (types[index] == NSM)
            {
                types[index] = previous == PDI || previous.StartsIsolate() ? ON : previous;
            }

            previous = types[index];
            letter = previous is L or R or AL ? previous : letter;
            types[index] = previous switch { EN when letter == AL => AN, AL => R, _ => previous };
        }
    }

    /// <summary>W4 to W7.</summary>
    private void ResolveNumbers()
    {
        for (var index = 1; index < types.Length - 1; index++)
        {
            if ((types[index - 1], types[index], types[index + 1]) is (EN, ES or CS, EN) or (AN, CS, AN))
            {
                types[index] = types[index - 1];
            }
        }

        foreach (var (start, end) in Stretches(type => type == ET))
        {
            if (At(start - 1) == EN || At(end) == EN)
            {
                types.AsSpan(start..end).Fill(EN);
            }
        }

        var letter = before;
        foreach (var (index, type) in types.Index())
        {
            letter = type is L or R ? type : letter;
            types[index] = type switch { ES or ET or CS => ON, EN when letter == L => L, _ => type };
        }
    }

    /// <summary>N0: both brackets of a pair take one direction, from what lies in them and before them.</summary>
    private void ResolveBrackets(bool[] isMark)
    {
        foreach (var (open, close) in BracketPairs())
        {
            var inside = types[(open + 1)..close].Select(Strong).OfType<BidiClass>().ToList();
            if (inside.Count == 0)
            {
                continue;
            }

            var context = types.Take(open).Select(Strong).LastOrDefault(type => type is not null) ?? before;
            var direction = inside.Contains(embedding) ? embedding : context;
            foreach (var bracket in new[] { open, close })
            {
                var marks = isMark.Skip(bracket + 1).TakeWhile(mark => mark).Count();
                types.AsSpan(bracket, 1 + marks).Fill(direction);
            }
        }
    }

    /// <summary>BD16.</summary>
    private List<(int Open, int Close)> BracketPairs()
    {
        List<(int Open, int Close)> pairs = [];
        List<(int Pair, int Index)> open = [];
        for (var index = 0; index < types.Length; index++)
        {
            if (types[index] != ON || Mirrors.Bracket(codePoints[index]) is not var (pair, opens))
            {
                continue;
            }

            if (opens && open.Count == MaxOpenBrackets)
            {
                return [];
            }

            if (opens)
            {
                open.Add((pair, index));
            }
            else if (open.FindLastIndex(one => one.Pair == pair) is >= 0 and var match)
            {
                pairs.Add((open[match].Index, index));
                open.RemoveRange(match, open.Count - match);
            }
        }

        pairs.Sort();
        return pairs;
    }

    /// <summary>N1 and N2.</summary>
    private void ResolveNeutrals()
    {
        foreach (var (start, end) in Stretches(type => Strong(type) is null))
        {
            var left = Strong(At(start - 1));
            types.AsSpan(start..end).Fill(left == Strong(At(end)) ? left!.Value : embedding);
        }
    }

    private BidiClass At(int index) => index < 0 ? before : index < types.Length ? types[index] : after;

    private IEnumerable<(int Start, int End)> Stretches(Func<BidiClass, bool> belongs)
    {
        for (var start = 0; start < types.Length; start++)
        {
            var end = start;
            while (end < types.Length && belongs(types[end]))
            {
                end++;
            }

            if (end > start)
            {
                yield return (start, end);
            }

            start = end;
        }
    }
}
