using System.Globalization;
using EcgPacs.Validation;

const string Usage = """
    Usage: dotnet run --project conformance/EcgPacs.Validation -- COMMAND [SECTION...]
      check   score the sections, and exit with 1 if a figure is past its limit
      write   score them in full, and rewrite their tables in docs/validation.md
    ECG_VALIDATION_DATA must name the folder of public recordings.
    """;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var known = Section.All();
if (args is not ["check" or "write", .. var names] || names.Except(known.Select(section => section.Name)).Any())
{
    Console.Error.WriteLine($"{Usage}\nSections: {string.Join(", ", known.Select(section => section.Name))}");
    return 2;
}

var isWriting = args[0] == "write";
var fallen = new List<string>();
try
{
    foreach (var section in known.Where(section => names.Length == 0 || names.Contains(section.Name)))
    {
        var score = section.Run(inFull: isWriting);
        Console.WriteLine($"## {section.Name}\n\n{score.Markdown}\n");
        fallen.AddRange(score.Figures.Where(figure => !figure.Holds).Select(figure => $"{section.Name}: {figure}"));
        if (isWriting)
        {
            ValidationPage.Rewrite(section.Name, score.Markdown);
        }
    }
}
catch (IOException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

fallen.ForEach(Console.Error.WriteLine);
return fallen.Count == 0 ? 0 : 1;
