using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using EcgPacs.Cli;
using EcgPacs.Cli.Learning;
using EcgPacs.Cli.Plugins;
using EcgPacs.Cli.Studies;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;

var root = new RootCommand("EcgPacs analyses exercise ECGs beside a PACS. It is not a certified medical device.");

// Making all the commands would be a good part of the time of a short run.
foreach (var command in args is ["analyze", ..] ? [AnalyzeCommand.Create()] : AllCommands())
{
    root.Add(command);
}

// Without a replacer, a file whose name starts with @ is an ordinary argument.
var call = CommandLineParser.Parse(root, args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (call.Action is System.CommandLine.Invocation.ParseErrorAction usage)
{
    usage.ShowHelp = args.Length == 0;
    await call.InvokeAsync();
    Console.Error.WriteLine("For the commands and their options, add --help.");
    return ExitCode.WrongUsage;
}

try
{
    return await call.InvokeAsync(new InvocationConfiguration
    {
        EnableDefaultExceptionHandler = false,
        ProcessTerminationTimeout = TimeSpan.FromSeconds(60),
    });
}
catch (OperationCanceledException)
{
    return Fault.Report("Interrupted.");
}
catch (Exception error) when (Fault.IsOfInputOrEnvironment(error))
{
    return Fault.Report(error.Message);
}

static Command[] AllCommands() =>
[
    ServeCommand.Create(),
    AnalyzeCommand.Create(),
    ConvertCommand.Create(),
    SimulateCommand.Create(),
    PluginsCommand.Create(),
    FeaturesCommand.Create(),
    TrainCommand.Create(),
    PredictCommand.Create(),
    DoctorCommand.Create(),
    BackupCommand.Create(),
    ResetPasswordCommand.Create(),
];
