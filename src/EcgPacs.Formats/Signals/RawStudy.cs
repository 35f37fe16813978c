using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>
/// What a format's reader found. <see cref="ToStudy"/> does the steps that are the same for every format.
/// </summary>
/// <param name="Strips">In time order, without overlap. All times count from the header's start.</param>
internal sealed record RawStudy(
    StudyHeader Header,
    double RateHz,
    IReadOnlyList<Lead> Leads,
    IReadOnlyList<Strip> Strips)
{
    public ClinicalData Clinical { get; init; } = new();

    public string? CalibrationProblem { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>How much the file lacks of the length that it states.</summary>
    public double MissingEndSeconds { get; init; }

    /// <summary>Whether nothing in the file would show that it is cut short.</summary>
    public bool StatesNoLength { get; init; }

    /// <summary>Whether the format fills up its last block, so that missing samples at the end are no loss.</summary>
    public bool IsEndPadded { get; init; }

    public DeviceValues? DeviceValues { get; init; }

    /// <summary>The header of a study that is one file.</summary>
    public static StudyHeader HeaderOf(string path, string format) =>
        new() { Sources = [new StudySource(Path.GetFileName(path), format)] };

    /// <summary>For a file that goes on after the end which its header states.</summary>
    public static IEnumerable<string> WarnOfSurplus(double seconds) => seconds < 1
        ? []
        : [Invariant($"The file is {seconds:F0} s longer than its header states. That part was not read.")];

    public static string WarnOfLowerRate(string label) =>
        $"The signal {LeadNames.Clean(label)} has a lower sampling rate than the others and was left out.";

    public Study ToStudy() => LimbLeads.Complete(WithGaps()).Finish();

    private RawStudy WithGaps()
    {
        var strips = Strips.SelectMany(strip => MissingSamples.SplitAtGaps(strip, RateHz))
            .Take(RecordingLimits.MaxSegments + 1).ToList();
        RecordingLimits.CheckSegments(strips.Count);
        if (strips.Count == 0)
        {
            throw new InvalidDataException("The recording holds no valid samples.");
        }

        foreach (var (earlier, later) in strips.Zip(strips.Skip(1)))
        {
            RecordingLimits.CheckGap(later.StartSeconds - earlier.StartSeconds - earlier.Length / RateHz);
        }

        RecordingLimits.CheckDuration(Math.Abs(strips[0].StartSeconds));
        RecordingLimits.CheckDuration(EndOf(strips[^1]));
        var lostSeconds = (Strips.Sum(strip => strip.Length) - strips.Sum(strip => strip.Length)) / RateHz;
        var emptyEndSeconds = IsEndPadded ? 0 : EndOf(Strips[^1]) - EndOf(strips[^1]);
        return this with
        {
            Strips = strips,
            MissingEndSeconds =
                MissingEndSeconds + (emptyEndSeconds > Recording.NegligibleLossSeconds ? emptyEndSeconds : 0),
            Warnings = lostSeconds < 1
                ? Warnings
                : [.. Warnings, Invariant($"For {lostSeconds:F0} s the recording holds padding in place of signal.")],
        };
    }

    private double EndOf(Strip strip) => strip.StartSeconds + strip.Length / RateHz;

    private Study Finish()
    {
        var warnings = WarnOfMissingEnd().Concat(Warnings).Concat(FillLeads()).Distinct().ToList();
        var zero = Strips[0].StartSeconds;
        var segments = Strips.Select(strip =>
            new Segment(strip.StartSeconds - zero, strip.Leads.Select(lead => (ReadOnlyMemory<float>)lead)));
        var recording = new Recording(RateHz, Leads, segments)
        {
            CalibrationProblem = CalibrationProblem ?? Amplitudes.Problem(Strips, RateHz),
            MissingEndSeconds = MissingEndSeconds,
        };
        var clinical = Clinical with
        {
            AgeYears = Header.Patient.AgeYearsAt(Header.StartedAt) ?? Clinical.AgeYears,
            Sex = Header.Patient.Sex,
            Stages = [.. Clinical.Stages.Select(stage => stage with { StartSeconds = stage.StartSeconds - zero })],
            Pressures =
            [
                .. Clinical.Pressures.Select(reading => reading with { TimeSeconds = reading.TimeSeconds - zero }),
            ],
        };
        var header = Header with { StartedAt = Plausible.Time(Header.StartedAt)?.AddSeconds(zero) };
        return new Study(header, recording, clinical)
        {
            Warnings = warnings,
            StatesNoLength = StatesNoLength,
            DeviceValues = DeviceValues?.Shifted(-zero),
        };
    }

    private IEnumerable<string> WarnOfMissingEnd()
    {
        var lost = Math.Round(MissingEndSeconds, MissingEndSeconds < 10 ? 4 : 0);
        var loss = StatesNoLength
            ? "it states no length, so any amount may be missing"
            : Invariant($"the last {lost:0.####} s of the recording are missing");
        return MissingEndSeconds > 0 ? [$"The file is cut short: {loss}."] : [];
    }

    private IEnumerable<string> FillLeads()
    {
        var heldSamples = new int[Leads.Count];
        Parallel.For(0, Leads.Count, lead =>
            heldSamples[lead] = Strips.Sum(strip => MissingSamples.Fill(strip.Leads[lead], RateHz)));
        return heldSamples.Where(held => held > 0).Distinct().Select(held =>
            Invariant($"No signal was recorded for {held / RateHz:0.##} s in ")
            + string.Join(", ", Leads.Where((_, index) => heldSamples[index] == held).Select(lead => lead.Name))
            + "; it is shown flat.");
    }
}
