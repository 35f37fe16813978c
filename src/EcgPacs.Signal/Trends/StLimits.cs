using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Signal;

/// <summary>When the ST segment says nothing about ischemia, however well it is measured.</summary>
public static class StLimits
{
    /// <summary>A longer QRS complex, in ms, is wide, and brings ST changes of its own.</summary>
    public const double WideQrsMs = 120;

    /// <summary>The highest low cut-off that the AHA allows for diagnosis, if the filter has no phase shift.</summary>
    private const double MaxHighPassHz = 0.67;
    private const double MinLowPassHz = 20;

    /// <summary>Why no verdict may rest on the ST segment of this study, as a sentence; null if one may.</summary>
    public static string? Obstacle(AnalysisContext context)
    {
        var (rhythm, leads) = (context.Rhythm, context.Recording.Leads);
        var (highPass, lowPass) = (leads.Max(lead => lead.HighPassHz), leads.Where(lead => lead.LowPassHz > 0).Min(lead => lead.LowPassHz));
        return rhythm.IsPaced ? "The rhythm is paced, so ST changes cannot be read as ischemia."
            : rhythm.QrsDurationMs is { } ms && Math.Round(ms) > WideQrsMs
                ? Invariant($"The QRS complex is wide ({ms:0} ms), so ST changes cannot be read as ischemia.")
            : highPass > MaxHighPassHz ? Invariant($"The device's high-pass filter at {highPass:0.##} Hz distorts the ST segment.")
            : lowPass < MinLowPassHz ? Invariant($"The device's low-pass filter at {lowPass:0.#} Hz distorts the ST segment.")
            : null;
    }
}
