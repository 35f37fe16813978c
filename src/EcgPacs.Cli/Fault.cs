using EcgPacs.Engine;
using EcgPacs.Formats;

namespace EcgPacs.Cli;

/// <summary>What a user can put right, and so is told in a line and without a stack trace.</summary>
internal static class Fault
{
    public static bool IsOfInputOrEnvironment(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidDataException
            or UnreadableStudyException or AnalysisCrashedException;

    public static int Report(string cause)
    {
        Console.Error.WriteLine($"error: {cause}");
        return ExitCode.Fault;
    }
}
