using System.CommandLine;

namespace EcgPacs.Cli;

internal static class CommandExtensions
{
    public static Command With(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Add(option);
        }

        return command;
    }
}
