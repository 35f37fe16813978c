namespace EcgPacs.Sdk;

/// <summary>One channel of a recording.</summary>
/// <param name="Name">
/// Unique in its recording. A known lead has its usual spelling ("I", "aVR", "V5", "V4R", "X") however the file
/// spelt it. Other leads keep their labels, numbered if they are alike: "ECG 1", "ECG 2".
/// </param>
public sealed record Lead(string Name)
{
    /// <summary>The names of the standard 12 leads, in their usual order.</summary>
    public static IReadOnlyList<string> StandardNames { get; } =
        ["I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"];

    /// <summary>The lead's code from DICOM CID 3001; null if it has none.</summary>
    public Code? Code { get; init; }

    /// <summary>The lower edge of the device's pass band in Hz, such as 0.05; null if not stated.</summary>
    public double? HighPassHz { get; init; }

    /// <summary>The upper edge of the device's pass band in Hz, such as 150; null if not stated.</summary>
    public double? LowPassHz { get; init; }
}
