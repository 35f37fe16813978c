using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>One signal of an EDF file.</summary>
/// <param name="FirstSample">Where its samples start in each data record.</param>
/// <param name="Range">The physical minimum and maximum, then the digital ones, as written.</param>
internal sealed record EdfSignal(
    string Label,
    string Transducer,
    string Unit,
    string[] Range,
    string Prefiltering,
    int FirstSample,
    int SamplesPerRecord)
{
    public bool IsAnnotations => Label is "EDF Annotations" or "BDF Annotations";
}

/// <summary>The header of EDF (Kemp et al. 1992), EDF+ (Kemp and Olivan 2003) and their 24-bit form, BDF.</summary>
internal sealed class EdfHeader
{
    private const int BlockBytes = 256;
    private const byte BdfMark = 0xFF;

    /// <summary>The format asks for 61,440 bytes at most, and writers exceed that.</summary>
    private const int MaxRecordBytes = 32 << 20;

    private readonly byte[] fixedPart = new byte[BlockBytes];

    /// <summary>Reads the header, and leaves the stream at the first data record.</summary>
    public EdfHeader(Stream stream)
    {
        stream.ReadExactly(fixedPart);
        var count = (long)Number(Field(252, 4), "number of signals");
        RecordingLimits.CheckChannels(count);
        var signalPart = new byte[count * BlockBytes];
        stream.ReadExactly(signalPart);
        Signals = ReadSignals(signalPart, (int)count);
        RecordBytes = (int)Format.BytesOf(Signals.Sum(signal => signal.SamplesPerRecord));

        // A recorder that was not closed leaves the count at -1 or 0.
        var stated = (long)Number(Field(236, 8), "number of records");
        var (stored, restBytes) = Math.DivRem(stream.Length - stream.Position, RecordBytes);
        IsUncounted = stated <= 0;
        StatedRecords = stated > 0 ? stated : stored + Math.Sign(restBytes);
        RecordCount = Math.Min(StatedRecords, stored);
        CutRecordBytes = StatedRecords > stored ? (int)restBytes : 0;
        SurplusRecords = stored - RecordCount;
    }

    public IReadOnlyList<EdfSignal> Signals { get; }

    public int RecordBytes { get; }

    /// <summary>The whole records to read.</summary>
    public long RecordCount { get; }

    /// <summary>The records that the file should hold.</summary>
    public long StatedRecords { get; }

    /// <summary>Whether the header lacks the number of records.</summary>
    public bool IsUncounted { get; }

    /// <summary>What there is of a last record that is cut short.</summary>
    public int CutRecordBytes { get; }

    /// <summary>The records in the file beyond those that the header counts.</summary>
    public long SurplusRecords { get; }

    public double RecordSeconds => Number(Field(244, 8), "duration of a record");

    public bool HasGaps => Field(192, 5) is "EDF+D" or "BDF+D";

    public bool IsBdf => fixedPart[0] == BdfMark;

    public SampleFormat Format => IsBdf ? SampleFormat.Signed24 : SampleFormat.Signed16;

    /// <summary>Some writers part the numbers with other marks than points.</summary>
    public DateTime? StartedAt =>
        Field(176, 8) is [_, _, _, _, _, _, _, _] time
        && Plausible.Time($"2000 {time[..2]} {time[3..5]} {time[6..]}", "yyyy HH mm ss") is { } clock
            ? StartDate + clock.TimeOfDay
            : null;

    /// <summary>The equipment's code, which only EDF+ gives.</summary>
    public string? Device => IsPlus && Recording is ["Startdate", _, _, _, var equipment, ..] ? Words(equipment) : null;

    /// <summary>
    /// Only EDF+ says which part of the text is what: code, sex, birth date and name, with "X" for unknown.
    /// </summary>
    public Patient Patient =>
        IsPlus && Field(8, 80).Split(' ') is [var id, var sex, var born, var name, ..]
            ? new Patient
            {
                Id = Known(id),
                Sex = Plausible.Sex(sex),
                BirthDate = Plausible.Time(born, "dd-MMM-yyyy") is { } date ? DateOnly.FromDateTime(date) : null,
                Name = Words(name),
            }
            : new Patient();

    private bool IsPlus => Field(192, 4) is "EDF+" or "BDF+";

    private string[] Recording => Field(88, 80).Split(' ');

    /// <summary>EDF+ gives the year in full, or "X" to hide the date. In EDF its two digits run from 1985.</summary>
    private DateTime? StartDate => Recording switch
    {
        ["Startdate", "X", ..] => null,
        ["Startdate", var text, ..] when Plausible.Time(text, "dd-MMM-yyyy") is { } date => date,
        _ when Field(168, 8) is { Length: 8 } text => Plausible.Time(
            $"{text[..2]} {text[3..5]} {(string.CompareOrdinal(text[6..], "85") < 0 ? "20" : "19")}{text[6..]}",
            "dd MM yyyy"),
        _ => null,
    };

    public static bool StartsLikeEdf(ReadOnlySpan<byte> start) =>
        (start.StartsWith("0       "u8) || (start is [BdfMark, .. var rest] && rest.StartsWith("BIOSEMI"u8)))
        && !start[..Math.Min(start.Length, BlockBytes)].ContainsAny("\r\n"u8);

    public static double Number(string text, string what) =>
        Plausible.Number(text) ?? throw new InvalidDataException($"The {what} in the EDF header is not a number.");

    private static string? Known(string text) => text is "X" or "" ? null : text;

    private static string? Words(string text) => Known(text)?.Replace('_', ' ');

    /// <summary>The header gives one field for all signals, then the next field.</summary>
    private List<EdfSignal> ReadSignals(byte[] bytes, int count)
    {
        var (signals, firstSample) = (new List<EdfSignal>(), 0);
        foreach (var index in Enumerable.Range(0, count))
        {
            string Field(int start, int width) => TextFile.Field(bytes.AsSpan(start * count + index * width, width));
            var samples = Number(Field(216, 8), "number of samples in a record");
            if (samples < 1 || (firstSample + samples) * Format.BytesOf(1) > MaxRecordBytes)
            {
                throw new InvalidDataException(
                    Invariant($"A data record must hold every signal, in {MaxRecordBytes >> 20} MiB at most."));
            }

            string[] range = [Field(104, 8), Field(112, 8), Field(120, 8), Field(128, 8)];
            signals.Add(
                new EdfSignal(
                    Field(0, 16),
                    Field(16, 80),
                    Field(96, 8),
                    range,
                    Field(136, 80),
                    firstSample,
                    (int)samples));
            firstSample += (int)samples;
        }

        return signals;
    }

    private string Field(int start, int width) => TextFile.Field(fixedPart.AsSpan(start, width));
}
