using System.CommandLine;
using EcgPacs.Cli.Learning;
using EcgPacs.Cli.Studies;

namespace EcgPacs.Cli.Tests.Learning;

/// <summary>Runs the commands inside the test's process, which saves starting the runtime for each.</summary>
public abstract class LearningTest : IDisposable
{
    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static ParseResult Parse(params string[] arguments) => new RootCommand
    {
        FeaturesCommand.Create(), TrainCommand.Create(), PredictCommand.Create(), AnalyzeCommand.Create()
    }.Parse(arguments);

    protected static Task<int> RunAsync(params string[] arguments) => Parse(arguments).InvokeAsync(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
        TestContext.Current.CancellationToken);

    protected string Write(string name, params IEnumerable<string> lines)
    {
        File.WriteAllLines(Folder[name], lines);
        return Folder[name];
    }
}
