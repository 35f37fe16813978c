using EcgPacs.Formats;

namespace EcgPacs.Cli.Studies;

/// <summary>Tells what a search of folders did not take for a recording, in a line for each cause.</summary>
internal static class PassedOver
{
    private const int MaxPathsShown = 20;

    public static void Report(FoundStudies found)
    {
        foreach (var cause in found.PassedOver.GroupBy(file => file.Cause, file => file.Path))
        {
            var unshown = cause.Count() - MaxPathsShown;
            var more = unshown > 0 ? FormattableString.Invariant($" and {unshown} more") : "";
            var paths = string.Join(", ", cause.Take(MaxPathsShown)).ReplaceLineEndings(" ");
            Console.Error.WriteLine($"note: passed over, {cause.Key}: {paths}{more}");
        }
    }
}
