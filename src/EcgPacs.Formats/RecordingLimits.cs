using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>What the readers refuse. Sizes are checked before the samples are loaded.</summary>
public static class RecordingLimits
{
    public const int MaxLeads = 64;

    /// <summary>The signals or columns of a file, whether ECG or not.</summary>
    public const int MaxChannels = 512;

    /// <summary>Of all leads together: nearly 6 hours of 12 leads at 1000 Hz.</summary>
    public const int MaxSamples = 250_000_000;

    public const int MaxSegments = 10_000;
    public const int MinRateHz = 50;
    public const int MaxRateHz = 16_000;
    public const int MaxDurationHours = 26;
    public const int MaxGapHours = 4;

    private const double SecondsPerHour = 3600;

    /// <summary>Whether a time that a file states can belong to its recording.</summary>
    internal static bool IsNear(double seconds) => Math.Abs(seconds) <= MaxDurationHours * SecondsPerHour;

    internal static void CheckChannels(long count) => Require(
        count is >= 1 and <= MaxChannels, $"The file has {count} channels; 1 to {MaxChannels} can be read.");

    internal static void CheckRate(double rateHz) => Require(
        rateHz is >= MinRateHz and <= MaxRateHz,
        $"The sampling rate is {rateHz:G6} Hz; {MinRateHz} to {MaxRateHz} Hz can be read.");

    internal static void CheckSize(double rateHz, int leadCount, long samplesPerLead)
    {
        CheckRate(rateHz);
        Require(samplesPerLead > 0, $"The recording holds no samples.");
        CheckDuration(samplesPerLead / rateHz);
        CheckSamples(leadCount, samplesPerLead);
    }

    internal static void CheckSamples(int leadCount, long samplesPerLead)
    {
        Require(leadCount <= MaxLeads, $"The recording has {leadCount} leads; the limit is {MaxLeads}.");
        Require(samplesPerLead * leadCount <= MaxSamples, $"The recording has more than {MaxSamples:N0} samples.");
    }

    internal static void CheckDuration(double seconds) => Require(
        seconds <= MaxDurationHours * SecondsPerHour,
        $"The recording lasts {seconds / SecondsPerHour:F1} hours; the limit is {MaxDurationHours}.");

    /// <summary>A file may end early. But a length that no recording has shows a damaged header.</summary>
    internal static void CheckStatedLength(double stored, double stated, double rateHz) => Require(
        stated <= stored || (stored > 0 && IsNear(stated / rateHz)),
        $"The file is cut short, or its header is damaged: it holds {stored:F0} of {stated:F0} samples.");

    internal static void CheckGap(double seconds) => Require(
        seconds <= MaxGapHours * SecondsPerHour,
        $"Two strips are {seconds / SecondsPerHour:F1} hours apart; the limit is {MaxGapHours}.");

    internal static void CheckSegments(int count) => Require(
        count <= MaxSegments, $"The recording falls into more than {MaxSegments:N0} pieces.");

    private static void Require(bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw new InvalidDataException(Invariant(message));
        }
    }
}
