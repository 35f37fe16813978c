using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace EcgPacs.Storage.Files;

/// <summary>
/// The files beside the database. All names in it are ours, never a sender's. A file is written under "incoming",
/// flushed, and moved into its study's folder by the step that records it, so a recorded file is always whole.
/// </summary>
internal sealed class DataFolder(string root, StorageSettings settings) : IDisposable
{
    public const string Studies = "studies";
    public const string Imports = "imports";

    /// <summary>Raise it when an earlier version would misread the files, such as a stored analysis.</summary>
    private const int Format = 2;

    private FileStream? exclusiveUse;

    public string Root { get; } = Path.GetFullPath(root);

    public string DatabaseFile => this["ecgpacs.db"];

    public long FreeMegabytes => DiskSpace.Of(Root, settings).FreeMegabytes;

    public bool IsFull => DiskSpace.Of(Root, settings).IsFull;

    public bool HasStudies => Directory.Exists(this[Studies]);

    /// <summary>Names the database that this folder belongs to; null in a new folder.</summary>
    /// <exception cref="InvalidDataException">The folder has another format.</exception>
    public Guid? InstallationId
    {
        get => File.Exists(this["installation"]) ? ReadInstallation(this["installation"]) : null;
        set => WriteInstallation(Encoding.ASCII.GetBytes(Invariant($"format {Format}\nid {value}\n")));
    }

    /// <summary>Whether it is marked with this version's format, which an earlier version then refuses.</summary>
    public bool HasCurrentFormat =>
        File.ReadAllText(this["installation"]).StartsWith(Invariant($"format {Format}\n"), StringComparison.Ordinal);

    /// <summary>The full path of something in the folder.</summary>
    public string this[params ReadOnlySpan<string> parts] => Path.GetFullPath(Path.Combine([Root, .. parts]));

    public static string NewStudyFolder(DateTime now) => Invariant($"{Studies}/{now:yyyy-MM}/{Guid.NewGuid():N}");

    public static string NewImportFolder(DateTime now) => Invariant($"{Imports}/{now:yyyy-MM}/{Guid.NewGuid():N}");

    /// <summary>Whether a path is a folder or lies in it.</summary>
    public static bool IsWithin(string folder, string path) => Path.GetRelativePath(folder, path) is var way
        && !Path.IsPathRooted(way) && way.Split(Path.DirectorySeparatorChar)[0] != "..";

    /// <summary>Writes a file and waits until it is on disk.</summary>
    public static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        file.Write(bytes);
        Disk.Flush(file);
    }

    /// <inheritdoc cref="Write(string, ReadOnlySpan{byte})"/>
    public static void Write(string path, Stream content)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        content.CopyTo(file);
        Disk.Flush(file);
    }

    /// <summary>
    /// Moves a file or a folder of flushed files, and waits until its new name is on disk. If that fails it is moved
    /// back, or the next attempt would take it for done.
    /// </summary>
    public static void Move(string from, string to)
    {
        var parent = Path.GetDirectoryName(to)!;
        CreateDirectory(parent);
        if (Directory.Exists(from))
        {
            Disk.FlushDirectory(from);
        }

        Directory.Move(from, to);
        FlushOrUndo(parent, undo: () => Directory.Move(to, from));
    }

    /// <summary>Creates a folder with those above it, and waits until their names are on disk.</summary>
    public static void CreateDirectory(string path) => CreateDirectory(path, isPrivate: false);

    /// <summary>The same, readable by this user alone.</summary>
    public static void CreatePrivateDirectory(string path) => CreateDirectory(path, isPrivate: true);

    /// <summary>Throws unless a file and its name can be stored in a folder. It leaves nothing behind.</summary>
    public static void Probe(string path)
    {
        using var probe = new Incoming(Path.Combine(path, $".{Guid.NewGuid():N}"));
        Write(probe.Path, [0]);
        Disk.FlushDirectory(path);
    }

    /// <summary>
    /// Creates the folder, readable by this user alone. With SQLite, no other service may then use it.
    /// </summary>
    public void Open()
    {
        // A folder of a later format is refused before anything in it is touched.
        _ = InstallationId;
        CreatePrivateDirectory(Root);
        CreateDirectory(this["incoming"]);
        if (settings.PostgreSql is not null)
        {
            return;
        }

        try
        {
            exclusiveUse = new FileStream(this["lock"], FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error)
        {
            throw new IOException($"DataDirectory: another service is using {Root}. {error.Message}", error);
        }

        RemoveIncoming(olderThan: DateTime.MaxValue);
    }

    /// <summary>With its format, so that the version that wrote the folder can still read the copy.</summary>
    public void CopyInstallationTo(DataFolder copy) => copy.WriteInstallation(File.ReadAllBytes(this["installation"]));

    public Incoming NewIncoming() => new(this["incoming", Guid.NewGuid().ToString("N")]);

    /// <summary>Removes what a killed service left half written. None of it was acknowledged.</summary>
    public void RemoveIncoming(DateTime olderThan)
    {
        foreach (var entry in new DirectoryInfo(this["incoming"]).GetFileSystemInfos()
            .Where(entry => entry.LastWriteTimeUtc < olderThan))
        {
            new Incoming(entry.FullName).Dispose();
        }
    }

    public void Dispose() => exclusiveUse?.Dispose();

    private void WriteInstallation(byte[] content)
    {
        // Under another name first, so that a kill leaves no half of it.
        Write(this["installation.new"], content);
        File.Move(this["installation.new"], this["installation"], overwrite: true);
        Disk.FlushDirectory(Root);
    }

    private static Guid ReadInstallation(string path) =>
        File.ReadAllText(path).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["format", var format, ..] when int.TryParse(format, CultureInfo.InvariantCulture, out var number)
                && number > Format => throw new InvalidDataException(
                    $"DataDirectory: {path} was written by a newer version of EcgPacs. Run that version."),
            ["format", _, "id", var text] when Guid.TryParse(text, out var id) => id,
            _ => throw new InvalidDataException($"DataDirectory: {path} is damaged. Restore it from a backup."),
        };

    private static void CreateDirectory(string path, bool isPrivate)
    {
        const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (!Directory.Exists(path) && Path.GetDirectoryName(path) is { } parent)
        {
            CreateDirectory(parent);
            _ = isPrivate && !OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path, OwnerOnly)
                : Directory.CreateDirectory(path);
            FlushOrUndo(parent, undo: () => Directory.Delete(path));
        }
    }

    private static void FlushOrUndo(string directory, Action undo)
    {
        try
        {
            Disk.FlushDirectory(directory);
        }
        catch (IOException)
        {
            undo();
            throw;
        }
    }
}
