using System.CommandLine;
using EcgPacs.Learning;
using static System.FormattableString;

namespace EcgPacs.Cli.Learning;

internal static class PredictCommand
{
    private const string Probability = "probability";
    private const string Imputed = "imputed";
    private const string OutOfRange = "out-of-range";

    public static Command Create()
    {
        var model = new Argument<string>("model") { Description = "A model's JSON file, as train writes it." };
        var cohort = new Argument<string>("cohort") { Description = "A CSV file with a row for each patient." };
        var output = OptionValues.Output("file.csv", "The same rows, each with its probability.");
        var command = new Command("predict", "Apply a model to each row of a table.") { model, cohort, output };
        command.SetAction(
            call => Run(call.GetRequiredValue(model), call.GetRequiredValue(cohort), call.GetRequiredValue(output)));
        return command;
    }

    private static int Run(string modelPath, string cohortPath, string outputPath)
    {
        var (model, cohort) = (Model.Read(modelPath), Cohort.Read(cohortPath));
        var needed = model.Terms.Select(term => term.Column).Distinct();
        if (needed.Where(column => cohort.FindColumn(column) is null).ToList() is [_, ..] absent)
        {
            throw new InvalidDataException(
                $"{cohortPath}: the model needs columns that are not there: {string.Join(", ", absent)}.");
        }

        var predictions = Enumerable.Range(0, cohort.Count)
            .Select(row => model.Predict(column => cohort.Number(row, column))).ToList();
        string[] added = [Probability, Imputed, OutOfRange];
        var kept = cohort.Columns.Except(added, StringComparer.OrdinalIgnoreCase).ToList();
        new ResultFile(outputPath, modelPath, cohortPath).WriteCsv(predictions
            .Select((prediction, row) => kept.Select(column => cohort.Text(row, column)).Concat(
            [
                Invariant($"{prediction.Probability}"),
                InputsIn(prediction, InputState.Missing),
                InputsIn(prediction, InputState.OutOfRange),
            ]))
            .Prepend(kept.Concat(added)));

        cohort.Warnings.ToList().ForEach(warning => Console.Error.WriteLine($"warning: {cohortPath}: {warning}"));
        Warn(predictions, InputState.Missing, $"lack an input, and got its mean in training: see the column {Imputed}");
        Warn(predictions, InputState.OutOfRange, $"have a value far from any in training: see the column {OutOfRange}");
        Console.WriteLine(Invariant($"Wrote {predictions.Count} rows to {outputPath}."));
        return ExitCode.Done;
    }

    private static string InputsIn(Prediction prediction, InputState state) => string.Join(
        ' ',
        prediction.Inputs.Where(input => input.State == state)
            .Select(input => input.Column).Order(StringComparer.Ordinal));

    private static void Warn(List<Prediction> predictions, InputState state, string what)
    {
        if (predictions.Count(prediction => prediction.Inputs.Any(input => input.State == state)) is > 0 and var count)
        {
            Console.Error.WriteLine(Invariant($"warning: {count} of {predictions.Count} rows {what}."));
        }
    }
}
