using System.Xml;
using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.Extensions.DependencyInjection;

namespace EcgPacs.Storage.Files;

/// <summary>
/// The keys that protect the console's sessions and forms. The framework's own store does not flush them, so that a
/// power cut leaves an empty file, and it does not say which file it cannot read.
/// </summary>
internal sealed class KeyFolder(string dataDirectory) : IXmlRepository
{
    public const string Name = "keys";

    private readonly string path = Path.Combine(dataDirectory, Name);

    /// <exception cref="InvalidDataException">A file is damaged. It is not skipped, as it may revoke a key.</exception>
    public IReadOnlyCollection<XElement> GetAllElements() =>
        Directory.Exists(path) ? [.. Directory.GetFiles(path, "*.xml").Select(Read)] : [];

    public void StoreElement(XElement element, string friendlyName)
    {
        DataFolder.CreatePrivateDirectory(path);
        using var partial = new Incoming(Path.Combine(path, $".{Guid.NewGuid():N}"));
        DataFolder.Write(partial.Path, System.Text.Encoding.UTF8.GetBytes(element.ToString()));
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(partial.Path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }

        DataFolder.Move(partial.Path, Path.Combine(path, $"{friendlyName}.xml"));
    }

    /// <summary>Reads the keys as a sign-in does, and counts them. It makes none.</summary>
    /// <exception cref="InvalidDataException">No sign-in would work.</exception>
    public int CountKeys()
    {
        var parts = new ServiceCollection().Configure<KeyManagementOptions>(keys => keys.XmlRepository = this);
        using var services = parts.AddDataProtection().Services.BuildServiceProvider();
        try
        {
            var keys = services.GetRequiredService<IKeyManager>().GetAllKeys();
            if (Path.Exists(path) && keys.All(key => key.IsRevoked || key.ExpirationDate < DateTimeOffset.UtcNow))
            {
                // The next sign-in has to store a new one.
                DataFolder.Probe(path);
            }

            return keys.Count;
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException or ArgumentException
            or NullReferenceException)
        {
            throw new InvalidDataException(
                $"The files in {path} do not fit together, so nobody can sign in. Delete them. {error.Message}", error);
        }
    }

    private static XElement Read(string file)
    {
        try
        {
            using var content = File.OpenRead(file);
            return XElement.Load(content);
        }
        catch (XmlException error)
        {
            throw new InvalidDataException(
                $"{file} is damaged, so nobody can sign in. Delete it: its sessions then end. {error.Message}", error);
        }
    }
}
