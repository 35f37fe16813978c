using EcgPacs.Sdk;

namespace EcgPacs.Formats;

/// <summary>A stretch of one lead, as XML formats list them.</summary>
internal sealed record LeadPiece(string Label, double StartSeconds, SampleText Samples, Calibration Calibration)
{
    /// <summary>The sparsest layout in use, a printed page, has each lead for a quarter of the time.</summary>
    private const int MaxSamplesPerStored = 16;

    /// <summary>How many samples at its start are left out.</summary>
    public int Skipped { get; init; }

    /// <summary>Pieces that overlap or touch make one strip. A lead is missing where it has no piece.</summary>
    public static (Lead[] Leads, List<Strip> Strips) Assemble(IReadOnlyList<LeadPiece> pieces, double rateHz)
    {
        RecordingLimits.CheckRate(rateHz);
        var labels = pieces.Select(piece => piece.Name).Distinct().ToList();
        RecordingLimits.CheckSamples(labels.Count, 1);
        var runs = Runs(pieces, rateHz);
        var length = runs.Sum(run => run.End - run.First);
        RecordingLimits.CheckSegments(runs.Count);
        RecordingLimits.CheckSize(rateHz, labels.Count, length);
        if (length * labels.Count > MaxSamplesPerStored * pieces.Sum(piece => (long)piece.Samples.Count))
        {
            throw new InvalidDataException("The leads have hardly any time in common.");
        }

        return (LeadNames.ToLeads(labels), runs.ConvertAll(run => ToStrip(run, labels, rateHz)));
    }

    private string Name => LeadNames.FromLabel(Label) ?? Label;

    private static List<Run> Runs(IReadOnlyList<LeadPiece> pieces, double rateHz)
    {
        var runs = new List<Run>();
        foreach (var piece in pieces.OrderBy(piece => piece.First(rateHz)))
        {
            RecordingLimits.CheckDuration(Math.Abs(piece.StartSeconds));
            if (runs.Count == 0 || piece.First(rateHz) > runs[^1].End)
            {
                runs.Add(new Run(piece.First(rateHz)));
            }

            runs[^1].Pieces.Add(piece);
            runs[^1].End = Math.Max(runs[^1].End, piece.First(rateHz) + piece.Samples.Count - piece.Skipped);
        }

        return runs;
    }

    private static Strip ToStrip(Run run, List<string> labels, double rateHz)
    {
        var strip = Strip.Allocate(run.First / rateHz, labels.Count, run.End - run.First);
        foreach (var lead in strip.Leads)
        {
            lead.Span.Fill(float.NaN);
        }

        var filled = new long[labels.Count];
        foreach (var piece in run.Pieces)
        {
            var lead = labels.IndexOf(piece.Name);
            var first = (int)(piece.First(rateHz) - run.First);
            var length = piece.Samples.Count - piece.Skipped;
            if (first < filled[lead])
            {
                throw new InvalidDataException($"Lead {LeadNames.Clean(piece.Name)} has two waveforms for one time.");
            }

            piece.Samples.CopyTo(piece.Skipped, piece.Calibration, strip.Leads[lead].Span.Slice(first, length));
            filled[lead] = first + length;
        }

        return strip;
    }

    private long First(double rateHz) => (long)Math.Round(StartSeconds * rateHz) + Skipped;

    private sealed class Run(long first)
    {
        public long First { get; } = first;

        public long End { get; set; } = first;

        public List<LeadPiece> Pieces { get; } = [];
    }
}
