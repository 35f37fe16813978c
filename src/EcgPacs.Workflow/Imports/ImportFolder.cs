using System.IO.Enumeration;
using EcgPacs.Workflow.Settings;
using static System.FormattableString;

namespace EcgPacs.Workflow.Imports;

/// <summary>Lists what lies in an import folder, and moves aside what has been stored.</summary>
internal sealed class ImportFolder(ImportFolderSettings settings)
{
    public const string Imported = "imported";
    public const string Unreadable = "unreadable";

    /// <summary>What programs call a file until they have written it, and what systems keep in any folder.</summary>
    private static readonly string[] PassedOver =
    [
        ".*", "~*", "*~", "*.tmp", "*.temp", "*.part", "*.partial", "*.filepart", "*.crdownload", "*.lock", "*.lck",
        "Thumbs.db", "desktop.ini", "DICOMDIR", "lost+found", "$RECYCLE.BIN", "#recycle", "#snapshot", "@eaDir",
    ];

    /// <param name="problems">Gets a sentence for each subfolder that cannot be listed.</param>
    /// <exception cref="IOException">The folder itself cannot be listed.</exception>
    public List<Arrival> List(List<string> problems)
    {
        // It is never created: an absent share must not turn into an empty local folder.
        if (!Directory.Exists(settings.Path))
        {
            throw new IOException($"{settings.Path} is not there, or cannot be reached.");
        }

        var arrivals = ArrivalsIn(new(settings.Path), problems, isTop: true);
        return [.. arrivals.OrderBy(arrival => arrival.Files[0].WrittenAt)];
    }

    /// <summary>Moves files, with their names, under a folder of the day. Nothing there is overwritten.</summary>
    /// <param name="place"><see cref="Imported"/> or <see cref="Unreadable"/>.</param>
    public void MoveAside(Arrival arrival, string place, DateTime today)
    {
        var target = Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => Invariant($"{today:yyyy-MM-dd}") + (number == 1 ? "" : Invariant($" ({number})")))
            .Select(day => Path.Combine(settings.Path, place, day, arrival.FolderPath))
            .First(folder => !arrival.Files.Any(file => Path.Exists(Path.Combine(folder, file.Name))));

        // The device may have put its next test under the same name, or another node may have been quicker.
        if (arrival.IsUnchanged())
        {
            Directory.CreateDirectory(target);
            foreach (var file in arrival.Files)
            {
                // Unlike File.Move, this never falls back to a copy, which a read-only file would leave behind.
                Directory.Move(file.Path, Path.Combine(target, file.Name));
            }
        }
    }

    private static bool IsLike(string name, IEnumerable<string> patterns) =>
        patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name));

    /// <summary>A link could lead in a circle, or to a file that only the service may read.</summary>
    private static bool IsPassedOver(FileSystemInfo entry) => IsLike(entry.Name, PassedOver)
        || (entry.Attributes & (FileAttributes.Hidden | FileAttributes.System)) != 0
        || entry.LinkTarget is not null;

    private List<Arrival> ArrivalsIn(DirectoryInfo folder, List<string> problems, bool isTop)
    {
        var entries = folder.GetFileSystemInfos().Where(entry => !IsPassedOver(entry)).ToList();

        // Each is asked for anew, since Windows lists the size that an open file had when it was created.
        var files = entries.OfType<FileInfo>().Select(file => new FileInfo(file.FullName)).Where(file => file.Exists);
        var arrivals = FileGroups.Of(files.Select(SeenFile.Of), settings.Path)
            .Where(arrival => settings.Patterns.Count == 0 || IsLike(arrival.Files[0].Name, settings.Patterns))
            .ToList();
        foreach (var inner in entries.OfType<DirectoryInfo>())
        {
            try
            {
                var isAside = isTop && IsLike(inner.Name, [Imported, Unreadable]);
                arrivals.AddRange(isAside ? [] : ArrivalsIn(inner, problems, isTop: false));
            }
            catch (DirectoryNotFoundException)
            {
                // It was renamed or removed meanwhile.
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                problems.Add(error.Message);
            }
        }

        return arrivals;
    }
}
