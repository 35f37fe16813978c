using System.CommandLine;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Upkeep;
using static System.FormattableString;

namespace EcgPacs.Cli;

internal static class BackupCommand
{
    public static Command Create()
    {
        var output = OptionValues.Output("dir", "A new or empty folder for the backup.");
        var config = OptionValues.Config();
        var command = new Command("backup", "Copy the database and the stored files. The service may be running.")
        {
            output, config,
        };
        command.SetAction(async (call, cancellation) =>
        {
            var folder = call.GetRequiredValue(output);
            var summary = await Backup.WriteAsync(ServiceSettings.Load(call.GetValue(config)), folder, cancellation);
            Console.WriteLine(Invariant($"Wrote the backup to {folder}. Studies: {summary.Studies}."));
            return summary.Damage is null
                ? ExitCode.Done
                : Fault.Report($"In the data folder, and so in the backup, {summary.Damage}.");
        });
        return command;
    }
}
