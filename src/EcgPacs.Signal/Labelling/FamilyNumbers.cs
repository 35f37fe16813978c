namespace EcgPacs.Signal;

/// <summary>
/// Numbers the families as a reader relabels them: the beats of one shape with one label. So premature beats of the
/// usual shape are a family apart from the normal ones.
/// </summary>
internal static class FamilyNumbers
{
    public static void Give(List<FoundBeat> beats)
    {
        var count = 0;
        FoundBeat? before = null;
        foreach (var beat in beats)
        {
            if (beat.Family is { } family)
            {
                beat.FamilyNumber = family.NumberByLabel[(int)beat.Label] ??= ++count;
            }
            else
            {
                // The cycles of a smooth tachycardia have no shape to compare, so each row of them is a family.
                var goesOn = before is { Family: null } && before.Label == beat.Label && !beat.StartsRun;
                beat.FamilyNumber = goesOn ? before!.FamilyNumber : ++count;
            }

            before = beat;
        }
    }
}
