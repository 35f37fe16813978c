using EcgPacs.Engine;
using EcgPacs.Formats;
using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Worker;

/// <summary>All that is done once for a study, before any plugin runs.</summary>
internal static class StudyPreparation
{
    /// <summary>What the plugins get, and the result so far.</summary>
    /// <exception cref="UnreadableStudyException">The files are at fault, or the request does not fit them.</exception>
    public static (AnalysisContext Context, StudyResult Result) Prepare(AnalysisRequest request)
    {
        var study = StudyReader.Read(request.Files, request.ReadOptions);
        RequireFit(request, study.Recording);
        var recording = study.Recording.WithoutLeads(request.ExcludedLeads);
        var clinical = request.ClinicalOverrides.FilledFrom(study.Clinical).FilledFrom(request.ClinicalFallback);
        var summary = Task.Run(() => Summarize(recording));
        var rhythm = RhythmAnalyzer.AnalyzeWithEdits(recording, clinical, request.Edits, request.PeakSeconds);
        var context = new AnalysisContext { Recording = recording, Rhythm = rhythm, Clinical = clinical };
        var result = new StudyResult
        {
            Header = study.Header,
            Recording = summary.Result,
            Clinical = clinical,
            Rhythm = rhythm,
            DeviceValues = study.DeviceValues,
            Warnings =
            [
                .. study.Warnings, .. WarningsOn(request, study.Clinical),
                .. LeadWarnings.Describe(recording, rhythm, new TestClock(context)), .. WarningsOn(context),
                .. WarningsOn(request.Edits, rhythm),
            ],
            Strips = request.WithTraces
                ? [.. Strips.At(Strips.StandardMoments(rhythm), recording), .. Strips.Chosen(request, recording)]
                : [],
            RepresentativeBeats = request.WithTraces ? RepresentativeBeats.Of(recording, rhythm) : [],
        };
        return (context, result);
    }

    private static void RequireFit(AnalysisRequest request, Recording recording)
    {
        var names = recording.Leads.Select(lead => lead.Name).ToList();
        var problem = request switch
        {
            _ when request.ExcludedLeads.Except(names).FirstOrDefault() is { } unknown =>
                $"The lead {unknown} cannot be left out: the recording has {string.Join(", ", names)}.",
            _ when !names.Except(request.ExcludedLeads).Any() => "Every lead is left out.",
            { PeakSeconds: { } peak } when !(peak >= 0 && peak <= recording.DurationSeconds) =>
                Invariant($"The peak at {peak:0.#} s lies outside the recording, ")
                + Invariant($"which lasts {recording.DurationSeconds:0.#} s."),
            _ => null,
        };
        if (problem is not null)
        {
            throw new UnreadableStudyException(request.Files[0], problem);
        }
    }

    private static IEnumerable<string> WarningsOn(AnalysisRequest request, ClinicalData recorded)
    {
        var (corrected, given) = (request.ClinicalOverrides, request.ClinicalFallback);
        if (corrected.AgeYears is null && Math.Abs(recorded.AgeYears - given.AgeYears ?? 0) > 1)
        {
            yield return Disagreement("age", recorded.AgeYears, given.AgeYears);
        }

        if (corrected.Sex is null && recorded.Sex is { } sex && given.Sex is { } givenSex && sex != givenSex)
        {
            yield return Disagreement("sex", sex.ToString().ToLowerInvariant(), givenSex.ToString().ToLowerInvariant());
        }

        if (corrected.Protocol is null && recorded.Protocol is { } protocol && (given.Protocol ?? protocol) != protocol)
        {
            yield return Disagreement("protocol", protocol, given.Protocol);
        }

        if (ClinicalCorrections.Sentence(corrected, recorded.FilledFrom(given)) is { } corrections)
        {
            yield return corrections;
        }

        if (request.ExcludedLeads.Count > 0)
        {
            yield return $"Left out on request: {string.Join(", ", request.ExcludedLeads)}.";
        }

        if (request.PeakSeconds is { } peakSeconds)
        {
            yield return $"The peak was set by hand to {TestClock.InRecording(peakSeconds)}.";
        }
    }

    private static IEnumerable<string> WarningsOn(IReadOnlyList<HandEdit> edits, Rhythm rhythm)
    {
        if (edits.Count(edit => edit.Points is null && !rhythm.Edits.Contains(edit)) is > 0 and var idle)
        {
            yield return Invariant($"Changes by hand that found nothing to change, and have no effect: {idle}.");
        }
    }

    /// <summary>What bears on every analysis, whichever plugins a site runs.</summary>
    private static IEnumerable<string> WarningsOn(AnalysisContext context)
    {
        if (RestingReading.Of(context)?.HasArmsExchanged == true)
        {
            yield return "The arm electrodes seem exchanged: I is inverted, and II and III, and aVR and aVL, "
                + "have changed places.";
        }

        if (AgePrediction.IsChild(context.Clinical.AgeYears))
        {
            yield return "The patient is a child, but the criteria and the limits of normal are an adult's.";
        }
    }

    private static string Disagreement(string what, object? recorded, object? given) =>
        Invariant($"The {what} is {recorded} in the recording and {given} in the order or the options. ")
        + "The recording's is used.";

    private static RecordingSummary Summarize(Recording recording) => new(
        recording.SamplingRateHz,
        recording.DurationSeconds,
        [.. recording.Leads.Select((_, index) => Summarize(recording, index))],
        [.. recording.Segments.Select(
            segment => new SegmentSummary(segment.StartSeconds, recording.EndSeconds(segment)))])
    {
        CalibrationProblem = recording.CalibrationProblem,
        MissingEndSeconds = recording.MissingEndSeconds,
    };

    private static LeadSummary Summarize(Recording recording, int leadIndex)
    {
        var (lowest, highest) = (float.MaxValue, float.MinValue);
        foreach (var segment in recording.Segments)
        {
            var (min, max) = Vectors.Range(segment.Microvolts(leadIndex));
            (lowest, highest) = (Math.Min(lowest, min), Math.Max(highest, max));
        }

        return new LeadSummary(recording.Leads[leadIndex], Rounded(lowest), Rounded(highest));
    }

    /// <summary>A float widened to a double shows digits that were never in the file.</summary>
    private static double Rounded(float microvolts) => Math.Round(microvolts, 4);
}
