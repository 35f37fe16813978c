using EcgPacs.Dicom;

namespace EcgPacs.Formats;

/// <summary>The files of a study cannot be read. The message names the file and the cause.</summary>
public sealed class UnreadableStudyException(string path, string cause, Exception? innerException = null)
    : Exception($"{path}: {cause}", innerException)
{
    public string Path { get; } = path;

    /// <summary>The message without the path.</summary>
    public string Cause { get; } = cause;

    /// <summary>True if the files are sound but hold no ECG, as when a study is only a PDF.</summary>
    public bool HasNoWaveform { get; init; }

    /// <summary>
    /// Runs a step that reads a file, and blames that file for bad data and for failures of the disk.
    /// </summary>
    internal static T Blame<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (
            exception is InvalidDataException or DicomFormatException or IOException or UnauthorizedAccessException)
        {
            var cause = exception switch
            {
                FileNotFoundException or DirectoryNotFoundException => "There is no such file or folder.",
                EndOfStreamException => "The file is cut short.",
                _ => exception.Message,
            };
            throw new UnreadableStudyException(path, cause, exception);
        }
    }
}
