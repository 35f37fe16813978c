namespace EcgPacs.Reports;

/// <summary>The embeddings and isolates that are open. Those beyond the deepest level are only counted.</summary>
internal sealed class Nesting(int baseLevel)
{
    private const int MaxLevel = 125;

    private readonly Stack<(int Level, BidiClass? Override, bool IsIsolate)> open = new([(baseLevel, null, false)]);
    private int excessIsolates;
    private int excessEmbeddings;

    public int Level => open.Peek().Level;

    public BidiClass? Override => open.Peek().Override;

    public void StartEmbedding(bool isRightToLeft, bool overrides)
    {
        if (NextLevel(isRightToLeft) is { } level)
        {
            open.Push((level, overrides ? BidiClasses.DirectionOf(level) : null, false));
        }
        else if (excessIsolates == 0)
        {
            excessEmbeddings++;
        }
    }

    public void StartIsolate(bool isRightToLeft)
    {
        if (NextLevel(isRightToLeft) is { } level)
        {
            open.Push((level, null, true));
        }
        else
        {
            excessIsolates++;
        }
    }

    public void EndEmbedding()
    {
        if (excessIsolates == 0 && excessEmbeddings > 0)
        {
            excessEmbeddings--;
        }
        else if (excessIsolates == 0 && open.Count > 1 && !open.Peek().IsIsolate)
        {
            open.Pop();
        }
    }

    public void EndIsolate()
    {
        if (excessIsolates > 0)
        {
            excessIsolates--;
        }
        else if (open.Any(one => one.IsIsolate))
        {
            excessEmbeddings = 0;
            while (!open.Peek().IsIsolate)
            {
                open.Pop();
            }

            open.Pop();
        }
    }

    private int? NextLevel(bool isRightToLeft)
    {
        var level = isRightToLeft ? (Level + 1) | 1 : (Level + 2) & ~1;
        return level <= MaxLevel && excessIsolates == 0 && excessEmbeddings == 0 ? level : null;
    }
}
