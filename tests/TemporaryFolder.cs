namespace EcgPacs;

/// <summary>A new, empty folder that is deleted with its contents when the test ends.</summary>
internal sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("ecgpacs-test-").FullName;

    /// <summary>The path of something inside the folder.</summary>
    public string this[string relativePath] => System.IO.Path.Combine(Path, relativePath);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
