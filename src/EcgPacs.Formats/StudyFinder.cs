using EcgPacs.Dicom;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>The files of one study.</summary>
/// <param name="Name">Safe as a folder's name on any system, and unique among the studies found with it.</param>
public sealed record StudyFiles(string Name, IReadOnlyList<string> Paths);

/// <summary>An input that gave no study, and why.</summary>
public sealed record InputProblem(string Path, string Cause);

public sealed record FoundStudies(IReadOnlyList<StudyFiles> Studies, IReadOnlyList<InputProblem> Problems)
{
    /// <summary>What a search of folders took for no recording. Each cause is a phrase, such as "hidden".</summary>
    public IReadOnlyList<InputProblem> PassedOver { get; init; } = [];
}

/// <summary>Finds the studies in files and folders, without loading their samples.</summary>
public sealed class StudyFinder
{
    /// <summary>In a folder, other files are passed over, but these claim to be recordings.</summary>
    private static readonly string[] RecordingExtensions = [".dcm", ".dicom", ".edf", ".bdf", ".hea"];

    private readonly List<(string Name, List<string> Paths)> studies = [];
    private readonly Dictionary<string, List<(List<Patient> Patients, List<string> Paths)>> dicomStudies = [];
    private readonly List<InputProblem> problems = [];
    private readonly List<InputProblem> passedOver = [];

    /// <summary>The full paths of the segments and signal files that WFDB headers name.</summary>
    private readonly HashSet<string> partsOfRecords = [];

    private readonly Dictionary<string, bool> isInputByFullPath = [];

    private StudyFinder()
    {
    }

    /// <summary>
    /// DICOM objects are grouped by Study Instance UID and patient, and any other recording is a study of its own.
    /// Folders are searched at every depth.
    /// </summary>
    public static FoundStudies Find(IEnumerable<string> inputs)
    {
        var finder = new StudyFinder();
        foreach (var input in inputs)
        {
            finder.Try(input, () => finder.AddNamed(input));
        }

        var names = new FolderNames();
        var whole = finder.studies.Where(study => !finder.IsPartOfARecord(study.Paths[0]));
        return new FoundStudies(
            [.. whole.Select(study => new StudyFiles(names.Take(study.Name), study.Paths))],
            [.. finder.problems.Distinct().Where(problem => !finder.IsPartOfARecord(problem.Path))])
        {
            PassedOver = [.. finder.passedOver.Distinct().Where(file => !finder.IsTaken(file.Path))],
        };
    }

    /// <summary>The header that a path stands for, if it is a WFDB record's name or one of its other files.</summary>
    private static string? HeaderBeside(string path) =>
        new[] { path + WfdbHeader.Extension, Path.ChangeExtension(path, WfdbHeader.Extension) }
            .Take(File.Exists(path) ? 2 : 1)
            .FirstOrDefault(header => header != path && File.Exists(header));

    private static bool IsOurReport(DicomFile file) =>
        !file.Dataset.Contains(Tags.WaveformSequence)
        && file.Dataset.GetString(Tags.Manufacturer) == DicomEcgWriter.ProductName;

    private bool IsPartOfARecord(string path) => File.Exists(path) && partsOfRecords.Contains(Path.GetFullPath(path));

    private bool IsTaken(string path) =>
        IsPartOfARecord(path) || isInputByFullPath.GetValueOrDefault(Path.GetFullPath(path));

    private bool PassOver(string path, string cause)
    {
        passedOver.Add(new InputProblem(path, cause));
        return false;
    }

    /// <summary>Runs a step and records its problem. True if it found a recording or a problem.</summary>
    private bool Try(string path, Func<bool> add)
    {
        try
        {
            return UnreadableStudyException.Blame(path, add);
        }
        catch (UnreadableStudyException exception)
        {
            problems.Add(new InputProblem(path, exception.Cause));
            return true;
        }
    }

    private bool AddNamed(string path)
    {
        if (Directory.Exists(path))
        {
            return AddFolder(path) ? true : throw new InvalidDataException("The folder holds no recording.");
        }

        return File.Exists(path) ? AddFile(path, isNamed: true)
            : HeaderBeside(path) is { } header ? AddFile(header, isNamed: true)
            : throw new FileNotFoundException();
    }

    private bool AddFolder(string folder)
    {
        var found = false;
        foreach (var path in Directory.GetFileSystemEntries(folder).Order(StringComparer.Ordinal))
        {
            found |= Try(path, () => AddEntry(path));
        }

        return found;
    }

    private bool AddEntry(string path)
    {
        if (Path.GetFileName(path) is ['.', ..])
        {
            return PassOver(path, "hidden");
        }

        if (!Directory.Exists(path))
        {
            return AddFile(path, isNamed: false);
        }

        // A link could lead in a circle.
        return new DirectoryInfo(path).LinkTarget is null ? AddFolder(path) : PassOver(path, "a link to a folder");
    }

    private bool AddFile(string path, bool isNamed)
    {
        var fullPath = Path.GetFullPath(path);
        if (!isInputByFullPath.GetValueOrDefault(fullPath))
        {
            isInputByFullPath[fullPath] = AddNewFile(path, isNamed);
        }

        return isInputByFullPath[fullPath];
    }

    private bool AddNewFile(string path, bool isNamed)
    {
        var format = FormatDetector.Detect(path);
        var isRecording = format switch
        {
            FileFormat.Unknown => false,
            FileFormat.Text => TableLayout.Find(path) is { } table && (isNamed || table.NamesALead),

            // Samples can start like a data set that has no preamble.
            FileFormat.Dicom when HeaderBeside(path) is not null => DicomFile.HasPreamble(TextFile.ReadStart(path)),
            _ => true,
        };
        if (!isRecording && HeaderBeside(path) is { } header && !WfdbHeader.HasHeaderName(path))
        {
            return AddFile(header, isNamed);
        }

        if (!isRecording && !isNamed
            && !RecordingExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        {
            var isTable = format == FileFormat.Text && TableLayout.Find(path) is not null;
            return PassOver(path, isTable ? "no heading names a lead (name the file to read it)" : "no known format");
        }

        switch (format)
        {
            case FileFormat.Unknown or FileFormat.Foreign:
                throw new InvalidDataException(FormatDetector.WhyUnread(path));
            case FileFormat.Dicom:
                return AddDicom(path, isNamed);
            case FileFormat.Wfdb:
                partsOfRecords.UnionWith(WfdbRecord.FilesOf(path));
                break;
            case FileFormat.Text:
                _ = TableLayout.Detect(path);
                break;
        }

        studies.Add((Path.GetFileNameWithoutExtension(path), [path]));
        return true;
    }

    private bool AddDicom(string path, bool isNamed)
    {
        var file = DicomFile.ReadHeader(path);
        var isIndex = file.MetaHeader.GetString(Tags.MediaStorageSOPClassUID) == SopClasses.MediaStorageDirectory;
        if (!isNamed && (isIndex || IsOurReport(file)))
        {
            return PassOver(path, isIndex ? "a DICOM index" : "a report of EcgPacs");
        }

        var uid = file.Dataset.GetString(Tags.StudyInstanceUID);
        var key = uid ?? $"series {file.Dataset.GetString(Tags.SeriesInstanceUID) ?? path}";
        dicomStudies.TryAdd(key, []);
        var patient = DicomPatient.Read(file.Dataset);
        var study = dicomStudies[key]
            .Find(known => !known.Patients.Exists(other => DicomPatient.Differ(patient, other)));
        if (study.Paths is null)
        {
            study = ([], []);
            dicomStudies[key].Add(study);
            studies.Add((DicomUid.IsValid(uid) ? uid : Path.GetFileNameWithoutExtension(path), study.Paths));
        }

        if (!study.Patients.Contains(patient))
        {
            study.Patients.Add(patient);
        }

        study.Paths.Add(path);
        return true;
    }
}
