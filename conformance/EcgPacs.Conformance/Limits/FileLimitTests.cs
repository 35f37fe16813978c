using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using EcgPacs.Dicom;
using EcgPacs.Dicom.Tests;
using static System.FormattableString;
using static EcgPacs.Conformance.Limits.Excess;
using static EcgPacs.Formats.Tests.SampleFiles;

namespace EcgPacs.Conformance.Limits;

/// <summary>The command, with little memory, on files past each stated limit and on lengths that lie.</summary>
public sealed class FileLimitTests : IDisposable
{
    private const long Large = 600_000_000;
    private const uint WaveformSequence = 0x5400_0100;
    private const uint WaveformData = 0x5400_1010;

    private readonly TemporaryFolder folder = new();
    private readonly Dictionary<string, string> causeByPath = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_file_is_refused_with_its_cause()
    {
        AddDicomEncodings();
        AddDicomWaveforms();
        AddWfdb();
        AddEdfAndIshne();
        AddTables();
        AddXml();

        // A file within the limits that needs 240 MB shows that the cap binds, in the worker and in the command.
        var sound = Add("ran out of memory", "sound 12 1000 5000000" + Repeat("\nzeros.dat 16 200", 12));
        var analysis = await RunAsync(["analyze", .. causeByPath.Keys, "--out", folder["out"], "--formats", "json"]);
        var conversion = await RunAsync("convert", sound, "--out", folder["out"]);

        Assert.Equal(1, analysis.ExitCode);
        var errors = analysis.Error.Split('\n');
        Assert.All(causeByPath, file =>
            Assert.Matches(file.Value, Assert.Single(errors, line => line.Contains($"{file.Key}: "))));
        Assert.Matches("(?i)out ?of ?memory", conversion.Error);
    }

    private static Task<Command> RunAsync(params string[] arguments)
    {
        var start = new ProcessStartInfo(Command.EcgPacs, arguments);
        MemoryCap.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        return Command.RunAsync(start);
    }

    private static byte[] Part10(byte[] dataset, string syntax = TransferSyntaxes.ImplicitLittleEndian)
    {
        using var file = new MemoryStream();
        DicomFile.WriteMetaHeader(file, SopClasses.GeneralEcg, "1.2", syntax);
        return [.. file.ToArray(), .. dataset];
    }

    private void AddDicomEncodings()
    {
        using var bomb = new MemoryStream();
        using (var deflater = new DeflateStream(bomb, CompressionLevel.Fastest))
        {
            deflater.Write(new byte[130 << 20]);
        }

        var open = Wire.Header(WaveformSequence, Wire.Undefined);
        Add("larger than 512 MiB", Part10(Wire.Header(WaveformData, 599_000_000)), Large);
        Add("inflates to more than 128 MiB", Part10(bomb.ToArray(), TransferSyntaxes.DeflatedExplicitLittleEndian));
        Add("more than 32 deep", Part10(Repeat([.. open, .. Wire.Header(0xFFFE_E000, Wire.Undefined)], 20_000)));
        Add("more than 500,?000 elements", Part10([.. open, .. Repeat(Wire.Item(), 500_001)]));
        Add("larger than 4 MiB", Part10(Wire.Header(0x0010_0010, 200_000_000)), 300_000_000);
        Add("cut short", Part10(Wire.Header(WaveformData, 500_000_000)));
        Add("cut short", Part10(Wire.Header(WaveformSequence, 4_000_000_000)));
    }

    private void AddDicomWaveforms()
    {
        static DicomDataset NewStudy() => new() { { Tags.StudyInstanceUID, DicomUid.Generate() } };
        void AddGroups(string cause, params DicomDataset[] groups) =>
            Add(cause, new DicomFile(Ecg(0, groups).With(NewStudy())).ToBytes());
        static DicomDataset Strip(DicomDataset changes) => Group(0, 1000, "II").With(changes);
        static string[] Leads(int count) => [.. Enumerable.Range(0, count).Select(lead => Invariant($"ECG {lead}"))];

        AddGroups("16000 Hz", Strip(new() { { Tags.SamplingFrequency, 1e9 } }));
        AddGroups(
            "of 2000000000 samples",
            Strip(new() { { Tags.NumberOfWaveformChannels, 12 }, { Tags.NumberOfWaveformSamples, 2_000_000_000 } }));
        AddGroups("65 leads", Group(0, 1000, Leads(65)));
        AddGroups("513 channels", Group(0, 10, Leads(513)));
        AddGroups("5.0 hours apart", Strip([]), Strip(new() { { Tags.MultiplexGroupTimeOffset, 5 * 3600e3 } }));
        AddGroups("the limit is 26", Strip(new() { { Tags.MultiplexGroupTimeOffset, 27 * 3600e3 } }));
        AddGroups("10,000 pieces", [.. Enumerable.Repeat(Group(0, 1, "II"), 10_001)]);

        // The samples are the last value of the object, so the file's zeros can stand for them.
        const uint DataBytes = 12 * 2 * 21_000_000;
        var group = Group(0, 1, Leads(12))
            .With(new() { { Tags.NumberOfWaveformSamples, 21_000_000 }, { Tags.SamplingFrequency, 1000 } });
        byte[] item =
            [.. group.ToBytes(TransferSyntaxes.ImplicitLittleEndian)[..^32], .. Wire.Header(WaveformData, DataBytes)];
        var itemBytes = (uint)item.Length + DataBytes;
        var start = Part10(
            [.. Wire.Header(WaveformSequence, itemBytes + 8), .. Wire.Header(0xFFFE_E000, itemBytes), .. item]);
        Add("250,000,000 samples", start, start.Length + DataBytes);
    }

    private void AddWfdb()
    {
        Write("zeros.dat", [], Large);
        const string Signal = "\nzeros.dat 16";
        Add("the limit is 26", "r 1 1000" + Signal);
        Add("250,000,000 samples", "r 12 1000" + Repeat(Signal, 12));
        Add("65 leads", "r 65 1000" + Repeat(Signal, 65));
        Add("2000000000 channels", "r 2000000000 1000" + Signal);
        Add("16000 Hz", "r 1 1e6" + Signal);
        Add("cut short", "r 1 1000 99999999999" + Signal);
        Add("larger than 1 MiB", Encoding.ASCII.GetBytes("r 1 1000" + Signal + Repeat("\n# remark", 10_000)), Large);
    }

    private void AddEdfAndIshne()
    {
        const int RecordCount = 236;
        const int SamplesOfEcg = 256 + 3 * 216 + 8;
        var edf = Edf("EDF+C", "uV", "+0||");
        Add("cut short", edf.With(RecordCount, "99999999"));
        Add("9999 channels", edf.With(252, "9999"));
        Add("32 MiB", edf.With(SamplesOfEcg, "99999999"), Large);
        Add("the limit is 26", edf.With(RecordCount, "-1"), Large);
        Add("250,000,000 samples", edf.With(RecordCount, "-1").With(SamplesOfEcg, "10000"), Large);
        Add("hours apart", Edf("EDF+D", "uV", "+0||", "+20000||"));
        var onsets = Enumerable.Range(0, 10_001).Select(record => Invariant($"+{2 * record}||"));
        Add("10,000 pieces", Edf("EDF+D", "uV", [.. onsets]));

        Add("cut short", Ishne(int.MaxValue, 1, 2));
        Add("the limit is 26", Ishne(0), Large);
        Add("250,000,000 samples", Ishne(0).With(272, "\0\u0010"), Large);
        Add("number of leads", Ishne(1, 1, 2).With(156, "\u00FF\u007F"));
    }

    private void AddTables()
    {
        var start = Encoding.ASCII.GetBytes("# fs: 500\nII\n" + Repeat("1\n", 40_000));
        var (wide, cells) = ("ms" + Repeat(",ECG", 64) + "\n", Repeat(",1", 64) + "\n");
        var uneven = Enumerable.Range(0, 9000).Select(row => Invariant($"{row / 3 * 45 + row % 3 / 16.0}{cells}"));
        Add("larger than 1 GiB", start, 1_100_000_000);
        Add("longer than 64 KiB", [.. start, .. Encoding.ASCII.GetBytes(new string('7', 5_000_000))]);
        Add("the limit is 26", "# fs: 50\nII\n" + Repeat("1\n", 4_800_000));
        Add("250,000,000 samples", wide + Repeat("0" + cells, 300) + Repeat("1\n", 4_000_000));
        Add("has 1 columns", wide + Repeat("0" + cells, 300) + Repeat("1\n", 3_000_000));
        Add("too uneven", wide + string.Concat(uneven));
        Add("513 channels", "ms" + Repeat(",II", 512) + "\n0" + Repeat(",1", 512));
        Add("65 leads", "ms,ECG" + wide[2..] + "0,1" + cells + "2,1" + cells);
        Add("hours apart", "time_s,II\n0,1\n0.002,1\n0.004,1\n20000,1\n");
        Add("16000 Hz", "time_s,II\n0,1\n1e-9,1\n2e-9,1\n");
    }

    private void AddXml()
    {
        const string Root = "<CardiologyXML>";
        var names = Enumerable.Range(0, 30_000).Select(number => Invariant($"<name{number}/>"));
        var entities = Enumerable.Range(1, 12).Select(level =>
            Invariant($"<!ENTITY e{level} \"{Repeat(Invariant($"&e{level - 1};"), 10)}\">"));
        var wide = $"<LeadOrder>{Repeat("I,", 65)}</LeadOrder><FullDisclosureData>{Repeat("1,", 500)}"
            + "</FullDisclosureData>";
        Add("larger than 256 MiB", Encoding.ASCII.GetBytes(Root), Large);
        Add("has a DTD", $"<!DOCTYPE AnnotatedECG [<!ENTITY e0 \"a\">{string.Concat(entities)}]><AnnotatedECG>&e12;");
        Add("more than 64 deep", Root + Repeat("<a>", 1_000_000));
        Add("400,000 elements", Root + Repeat("<a><b>c</b></a>", 500_000));
        Add("400,000 elements", Root + Repeat("<WaveformData>1</WaveformData>", 500_000));
        Add("8,000,000 characters", Root + Repeat("0123456789", 7_000_000));
        Add("longer than 1 MiB", $"{Root}<a b=\"{Repeat("0123456789", 7_000_000)}");
        Add("different names", $"{Root}<EventList>{string.Concat(names)}");
        Add("65 leads", $"{Root}<FullDisclosure><SampleRate>500</SampleRate>{wide}</FullDisclosure></CardiologyXML>");
    }

    private string Add(string cause, string text) => Add(cause, Encoding.ASCII.GetBytes(text));

    /// <summary>No file has an extension, so each is also known by its content alone.</summary>
    private string Add(string cause, byte[] start, long length = 0)
    {
        var path = Write(Invariant($"file{causeByPath.Count}"), start, length);
        causeByPath.Add(path, cause);
        return path;
    }

    /// <summary>The zeros up to the length take no room on disk.</summary>
    private string Write(string name, byte[] start, long length)
    {
        using var file = File.Create(folder[name]);
        file.Write(start);
        file.SetLength(Math.Max(length, start.Length));
        return folder[name];
    }
}
