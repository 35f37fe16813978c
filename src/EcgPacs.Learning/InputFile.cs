using static System.FormattableString;

namespace EcgPacs.Learning;

internal static class InputFile
{
    /// <summary>Reads up to the limit and no further, since a pipe does not know its length.</summary>
    public static byte[] Read(string path, int maxBytes)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"{path}: there is no such file.", path);
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        while (file.Read(block) is > 0 and var count)
        {
            if ((file.CanSeek ? file.Length : bytes.Length + count) > maxBytes)
            {
                throw new InvalidDataException(Invariant($"{path}: it is larger than {maxBytes / 1_000_000} MB."));
            }

            bytes.Write(block, 0, count);
        }

        return bytes.ToArray();
    }
}
