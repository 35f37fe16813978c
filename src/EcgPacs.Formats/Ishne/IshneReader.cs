using System.Buffers.Binary;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>Reads the ISHNE Holter standard output format (Badilini 1998).</summary>
internal sealed class IshneReader
{
    private const int HeaderBytes = 522;
    private const int MaxLeads = 12;

    /// <summary>By their codes; 0 is unknown and 1 is any bipolar lead.</summary>
    private static readonly string[] LeadLabels =
        ["ECG", "ECG", "X", "Y", "Z", .. Lead.StandardNames, "ES", "AS", "AI"];

    private readonly byte[] header = new byte[HeaderBytes];

    // The fields, at their places in the file
    private int StatedSamples => BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(14));

    private int SamplesOffset => BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(22));

    private int LeadCount => Int16(156);

    private int RateHz => Int16(272);

    private DateTime? StartedAt => Date(138) is { } day
        ? Plausible.Time(Invariant($"{day:yyyy-M-d} {Int16(150)}:{Int16(152)}:{Int16(154)}"), "yyyy-M-d H:m:s")
        : null;

    private Patient Patient => new()
    {
        Name = Plausible.Name(Text(68, 40), Text(28, 40)),
        Id = Text(108, 20),
        Sex = Int16(128) switch { 1 => Sex.Male, 2 => Sex.Female, _ => null },
        BirthDate = Date(132) is { } date ? DateOnly.FromDateTime(date) : null,
    };

    public static bool StartsLikeIshne(ReadOnlySpan<byte> start) => start.StartsWith("ISHNE1.0"u8);

    public static RawStudy Read(string path, VoltageUnit? unit)
    {
        using var stream = File.OpenRead(path);
        var reader = new IshneReader();
        stream.ReadExactly(reader.header);
        return reader.Read(path, stream, unit);
    }

    private RawStudy Read(string path, FileStream stream, VoltageUnit? unit)
    {
        if (LeadCount is < 1 or > MaxLeads || SamplesOffset < HeaderBytes)
        {
            throw new InvalidDataException(
                "The ISHNE header is damaged: its number of leads or its size is impossible.");
        }

        var stored = Math.Max(0, stream.Length - SamplesOffset) / sizeof(short) / LeadCount;
        var stated = StatedLength(stored);
        RecordingLimits.CheckRate(RateHz);
        RecordingLimits.CheckStatedLength(stored, stated, RateHz);
        RecordingLimits.CheckSize(RateHz, LeadCount, Math.Min(stored, stated));
        var strip = Strip.Allocate(0, LeadCount, Math.Min(stored, stated));
        var leads = Enumerable.Range(0, LeadCount).ToList();
        stream.Position = SamplesOffset;
        SampleFormat.Signed16.Decode(
            stream,
            LeadCount,
            leads.ConvertAll(lead => new ChannelTarget(
                lead,
                new Calibration(StepMicrovolts(lead, unit), 0, short.MinValue),
                strip.Leads[lead])));

        var labels = leads.Select(lead => LeadLabels.ElementAtOrDefault(Int16(158 + 2 * lead)));
        var studyHeader = RawStudy.HeaderOf(path, "ISHNE") with
        {
            Patient = Patient,
            StartedAt = StartedAt,
            Device = Text(232, 40),
        };
        return new RawStudy(studyHeader, RateHz, LeadNames.ToLeads(labels), [strip])
        {
            CalibrationProblem = leads.Count(lead => Resolution(lead) <= 0) switch
            {
                0 => null,
                var some when some < LeadCount => "The header states no amplitude resolution for some leads.",
                _ => unit is null ? $"The header states no amplitude resolution. {Amplitudes.UnitAdvice}" : null,
            },
            MissingEndSeconds = (double)(stated - strip.Length) / RateHz,
            Warnings = [.. RawStudy.WarnOfSurplus((double)(stored - strip.Length) / RateHz)],
        };
    }

    /// <summary>Some writers count the samples of one lead, others those of all leads.</summary>
    private long StatedLength(long stored)
    {
        var ofOneLead = StatedSamples / LeadCount;
        var countsAllLeads = ofOneLead == stored
            || (ofOneLead > stored && !RecordingLimits.IsNear((double)StatedSamples / RateHz));
        return StatedSamples <= 0 ? stored : countsAllLeads ? ofOneLead : StatedSamples;
    }

    /// <summary>The resolution is in nanovolts. Without one, the samples themselves are in the given unit.</summary>
    private double StepMicrovolts(int lead, VoltageUnit? unit) => Resolution(lead) > 0
        ? Resolution(lead) * (unit ?? VoltageUnit.Nanovolt).Microvolts
        : (unit ?? VoltageUnit.Microvolt).Microvolts;

    private int Resolution(int lead) => Int16(206 + 2 * lead);

    private short Int16(int offset) => BinaryPrimitives.ReadInt16LittleEndian(header.AsSpan(offset));

    private string? Text(int offset, int width) =>
        TextFile.Field(header.AsSpan(offset, width)) is { Length: > 0 } text ? text : null;

    private DateTime? Date(int offset) =>
        Plausible.Time(Invariant($"{Int16(offset)}/{Int16(offset + 2)}/{Int16(offset + 4)}"), "d/M/yyyy");
}
