using System.CommandLine;
using EcgPacs.Formats;
using EcgPacs.Studies;
using static EcgPacs.Cli.OptionValues;

namespace EcgPacs.Cli.Studies;

internal sealed class ConvertCommand
{
    private readonly Argument<string[]> input = Inputs("A recording, or the folder or the files of one study.");
    private readonly Option<string> output = Output("path", DicomOutput.Description);
    private readonly Option<string> patientId = Identifier("--patient-id", "id", "The patient's ID.", 64);
    private readonly Option<string> patientName =
        Identifier("--patient-name", "family^given", "The patient's name.", 64);
    private readonly Option<string> accession =
        Identifier("--accession", "number", "The accession number of the order.", 16);
    private readonly ReadingOptions reading = new();
    private readonly ClinicalOptions clinical = new();

    public static Command Create()
    {
        var convert = new ConvertCommand();
        var command = new Command("convert", "Write a recording as DICOM.") { convert.input }
            .With(convert.output, convert.patientId, convert.patientName, convert.accession)
            .With([.. convert.reading.All, .. convert.clinical.All]);
        command.SetAction(convert.Run);
        return command;
    }

    private int Run(ParseResult call)
    {
        var found = StudyFinder.Find(call.GetRequiredValue(input));
        PassedOver.Report(found);
        if (found is not { Problems: [], Studies: [var files] })
        {
            return Fault.Report(found.Problems is [var problem, ..]
                ? $"{problem.Path}: {problem.Cause}"
                : $"{call.GetRequiredValue(input)[0]}: there are {found.Studies.Count} studies here. "
                    + "Convert one at a time.");
        }

        var study = StudyReader.Read(files.Paths, reading.Read(call));
        var (header, patient) = (study.Header, study.Header.Patient);
        study = study with
        {
            Clinical = study.Clinical.FilledFrom(clinical.Read(call)),
            Header = header with
            {
                Patient = patient with { Id = Fill(patient.Id, patientId), Name = Fill(patient.Name, patientName) },
                AccessionNumber = Fill(header.AccessionNumber, accession),
            },
        };
        foreach (var warning in study.Warnings.Append(study.Recording.CalibrationProblem).OfType<string>().Distinct())
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        if (!DicomEcgWriter.CanHold(header.AccessionNumber))
        {
            Console.Error.WriteLine("warning: The order number is too long for DICOM, and was left out.");
        }

        new DicomOutput(call.GetRequiredValue(output), files.Name).Write(study).ForEach(Console.WriteLine);
        return ExitCode.Done;

        // An option never relabels a recording that says whose it is.
        string? Fill(string? stated, Option<string> option) =>
            stated is not null && (call.GetValue(option) ?? stated) != stated
                ? throw new InvalidDataException(
                    $"{files.Paths[0]}: the file says \"{stated}\", which {option.Name} contradicts.")
                : stated ?? call.GetValue(option);
    }

    private static Option<string> Identifier(string name, string valueName, string description, int maxLength) =>
        One(name, valueName, description, text =>
            text.Length <= maxLength && !text.Any(c => c == '\\' || char.IsControl(c))
            ? text
            : throw new FormatException($"DICOM allows {maxLength} characters here, and no backslash"));
}
