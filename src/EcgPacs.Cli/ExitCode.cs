namespace EcgPacs.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>An input or the environment was at fault.</summary>
    public const int Fault = 1;

    public const int WrongUsage = 2;
}
