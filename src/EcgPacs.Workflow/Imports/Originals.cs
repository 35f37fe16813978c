using System.Security.Cryptography;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;

namespace EcgPacs.Workflow.Imports;

/// <summary>
/// Our copy of an arrival. Only this is read, so what is kept is what was read. Disposing deletes what is not kept.
/// </summary>
internal sealed class Originals(DataFolder folder) : IDisposable
{
    /// <summary>Where EDF has its count of records, which a writer fills in last.</summary>
    private const int EdfCountStart = 236;
    private const int EdfCountEnd = 244;

    private readonly Incoming named = folder.NewIncoming();
    private readonly Incoming sealedCopy = folder.NewIncoming();

    public List<ImportedFile> Files { get; } = [];

    /// <summary>Where the files lie under their own names, by which a WFDB header finds them.</summary>
    public string FolderPath => named.Path;

    public string FirstPath => PathOf(Files[0]);

    public void Copy(Arrival arrival)
    {
        Directory.CreateDirectory(named.Path);
        foreach (var file in arrival.Files)
        {
            using var copy = File.Create(Path.Combine(named.Path, file.Name));

            // A pipe has no length, and opening it could wait for ever. A file that its writer locks fails here.
            using var original = file.Bytes == 0 ? Stream.Null : File.OpenRead(file.Path);
            original.CopyTo(copy);
            copy.Position = 0;
            Files.Add(new() { Name = file.Name, Hash = Convert.ToHexStringLower(SHA256.HashData(copy)) });
        }
    }

    /// <summary>Writes the files to disk under our names, ready for <see cref="Keep"/>.</summary>
    public void Seal()
    {
        Directory.CreateDirectory(sealedCopy.Path);
        foreach (var file in Files.DistinctBy(file => file.Hash))
        {
            using var content = File.OpenRead(PathOf(file));
            DataFolder.Write(Path.Combine(sealedCopy.Path, file.Hash), content);
        }
    }

    public void Keep(Import import) => DataFolder.Move(sealedCopy.Path, folder[import.Folder!]);

    /// <summary>Whether an earlier import is these files while they were still being written.</summary>
    public bool Completes(Import earlier) => earlier.Files.TrueForAll(old =>
        Files.Find(file => file.Name == old.Name) is { } now
        && IsStartOf(folder[earlier.Folder!, old.Hash], PathOf(now)));

    public void Dispose()
    {
        named.Dispose();
        sealedCopy.Dispose();
    }

    /// <summary>Zeros match anything, since a copy onto a share may give the file its length first.</summary>
    private static bool IsStartOf(string earlierPath, string laterPath)
    {
        if (!File.Exists(earlierPath))
        {
            return false;
        }

        using var earlier = File.OpenRead(earlierPath);
        using var later = File.OpenRead(laterPath);
        for (int old, place = 0; (old = earlier.ReadByte()) >= 0; place++)
        {
            if (later.ReadByte() != old && old != 0 && place is < EdfCountStart or >= EdfCountEnd)
            {
                return false;
            }
        }

        return true;
    }

    private string PathOf(ImportedFile file) => Path.Combine(named.Path, file.Name);
}
