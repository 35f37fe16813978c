namespace EcgPacs.Dicom;

/// <summary>
/// The bytes are not DICOM, are damaged or are past a limit. The message names the cause, never a value.
/// </summary>
public sealed class DicomFormatException(string message, Exception? innerException = null)
    : Exception(message, innerException);
