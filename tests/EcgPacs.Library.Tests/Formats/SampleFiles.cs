using System.Runtime.InteropServices;
using System.Text;
using EcgPacs.Dicom;
using static System.FormattableString;

namespace EcgPacs.Formats.Tests;

/// <summary>Inputs as their formats' specifications lay them out, made without the writer under test.</summary>
internal static class SampleFiles
{
    public const int RateHz = 200;

    public static readonly DateTime Start = new(2024, 3, 5, 9, 30, 0);

    /// <summary>A signal of about 1 mV that does not repeat, and differs from lead to lead.</summary>
    public static short Signal(string lead, int index) =>
        (short)(500 * Math.Sin(index * index * 1e-3 + index + lead.Sum(letter => letter)));

    public static float[] Expected(string lead, int first, int count) =>
        [.. Enumerable.Range(first, count).Select(index => (float)Signal(lead, index))];

    public static byte[] Bytes(params short[] samples) => MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();

    /// <summary>The bytes with text written over them.</summary>
    public static byte[] With(this byte[] bytes, int offset, string text) =>
        [.. bytes[..offset], .. Encoding.Latin1.GetBytes(text), .. bytes[(offset + text.Length)..]];

    public static DicomDataset With(this DicomDataset dataset, DicomDataset changes)
    {
        changes.ToList().ForEach(dataset.Add);
        return dataset;
    }

    public static DicomDataset Ecg(double atSeconds, params DicomDataset[] groups) => new()
    {
        { Tags.SOPClassUID, SopClasses.GeneralEcg },
        { Tags.SOPInstanceUID, DicomUid.Generate() },
        { Tags.StudyInstanceUID, "1.2.3" },
        { Tags.PatientID, "P1001" },
        { Tags.AcquisitionDateTime, Start.AddSeconds(atSeconds) },
        { Tags.WaveformSequence, groups },
    };

    /// <summary>A group with a stretch of the sample signal.</summary>
    public static DicomDataset Group(int first, int count, params string[] leads) => Group(
        [.. Enumerable.Range(first, count).SelectMany(index => leads.Select(lead => Signal(lead, index)))],
        [.. leads.Select(Channel)]);

    public static DicomDataset Group(short[] interleaved, params DicomDataset[] channels) => new()
    {
        { Tags.WaveformOriginality, "ORIGINAL" },
        { Tags.NumberOfWaveformChannels, channels.Length },
        { Tags.NumberOfWaveformSamples, interleaved.Length / channels.Length },
        { Tags.SamplingFrequency, RateHz },
        { Tags.ChannelDefinitionSequence, channels },
        { Tags.WaveformBitsAllocated, 16 },
        { Tags.WaveformSampleInterpretation, "SS" },
        { Tags.WaveformData, Bytes(interleaved) },
    };

    public static DicomDataset Channel(string label) => new()
    {
        { Tags.ChannelLabel, label },
        { Tags.ChannelSensitivity, 1 },
        { Tags.ChannelSensitivityUnitsSequence, new DicomCode("uV", "UCUM", "microvolt") },
    };

    /// <summary>
    /// An EDF+ file of one-second records: a pulse wave, an ECG at 0.5 of its unit a step, and annotations.
    /// </summary>
    public static byte[] Edf(string kind, string unit, params string[] annotations)
    {
        static string Fields(int width, params string[] values) =>
            string.Concat(values.Select(value => value.PadRight(width)));
        var header =
            Fields(8, "0")
            + Fields(80, "P1001 F 02-AUG-1951 Alex_Sample", "Startdate 05-MAR-2024 X X Sample_Cart")
            + Fields(8, "05.03.24", "09.30.00", "1024")
            + Fields(44, kind)
            + Fields(8, Invariant($"{annotations.Length}"), "1")
            + Fields(4, "3")
            + Fields(16, "Pleth", "ECG V5", "EDF Annotations")
            + Fields(80, "", "", "")
            + Fields(8, "mV", unit, "")
            + Fields(8, "-1", "-490", "-1", "1", "510", "1", "-1000", "-1000", "-32768", "1000", "1000", "32767")
            + Fields(80, "", "HP:0.05Hz LP:150Hz", "")
            + Fields(8, "10", "200", "20")
            + Fields(32, "", "", "");
        return
        [
            .. Encoding.ASCII.GetBytes(header),
            .. annotations.SelectMany<string, byte>((text, record) =>
            [
                .. new byte[20],
                .. Bytes([.. Enumerable.Range(record * RateHz, RateHz).Select(index => Signal("V5", index))]),
                .. Encoding.ASCII.GetBytes(text.Replace('|', '\u0014').PadRight(40, '\0')),
            ]),
        ];
    }

    /// <summary>The same as BDF+, with 1000 steps to the microvolt.</summary>
    public static byte[] Bdf(params string[] annotations)
    {
        const int Ranges = 256 + 3 * 104 + 8;
        var header = Edf("BDF+C", "uV", annotations)[..1024].With(0, "\u00FFBIOSEMI").With(256 + 32, "BDF")
            .With(Ranges, "-8000").With(Ranges + 24, "8000").With(Ranges + 48, "-8000000").With(Ranges + 72, "8000000");
        return
        [
            .. header,
            .. annotations.SelectMany<string, byte>((text, record) =>
            [
                .. new byte[30],
                .. Enumerable.Range(record * RateHz, RateHz)
                    .SelectMany(index => BitConverter.GetBytes(1000 * Signal("V5", index))[..3]),
                .. Encoding.ASCII.GetBytes(text.Replace('|', '\u0014').PadRight(60, '\0')),
            ]),
        ];
    }

    /// <summary>An ISHNE file with the leads II and V5 at 2500 nV a step.</summary>
    public static byte[] Ishne(int statedSamples, params short[] interleaved)
    {
        byte[] file = [.. new byte[526], .. Bytes(interleaved)];
        (int Offset, byte[] Value)[] fields =
        [
            (0, [.. "ISHNE1.0"u8]),
            (10, [4]),
            (14, BitConverter.GetBytes(statedSamples)),
            (18, Bytes(522)),
            (22, Bytes(526)),
            (26, Bytes(1)),
            (28, [.. "Alex"u8]),
            (68, [.. "Sample"u8]),
            (108, [.. "P1001"u8]),
            (128, Bytes(2, 0, 2, 8, 1951, 5, 3, 2024)),
            (150, Bytes(9, 30, 0, 2, 6, 15)), (206, Bytes(2500, 2500)), (272, Bytes(RateHz)),
        ];
        Array.ForEach(fields, field => field.Value.CopyTo(file, field.Offset));
        return file;
    }
}
