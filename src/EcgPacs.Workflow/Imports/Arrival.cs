namespace EcgPacs.Workflow.Imports;

/// <summary>A file in an import folder, as it was when the folder was listed.</summary>
internal sealed record SeenFile(string Path, long Bytes, DateTime WrittenAt)
{
    public string Name => System.IO.Path.GetFileName(Path);

    public static SeenFile Of(FileInfo file) => new(file.FullName, file.Length, file.LastWriteTimeUtc);
}

/// <summary>What is taken as one: a file, or a WFDB header with all that belongs to it.</summary>
/// <param name="Path">Of its first file, from the import folder.</param>
/// <param name="Files">Headers come first, and so are moved aside first: none is ever left without its samples.</param>
/// <param name="LacksFiles">Whether a header names a file that is not there.</param>
internal sealed record Arrival(string Path, IReadOnlyList<SeenFile> Files, bool LacksFiles)
{
    public string FolderPath => System.IO.Path.GetDirectoryName(Path)!;

    /// <summary>Asks for each file, since the listing of a share can lag behind a writer.</summary>
    public bool IsUnchanged() =>
        Files.All(seen => new FileInfo(seen.Path) is { Exists: true } file && SeenFile.Of(file) == seen);
}
