using System.Globalization;
using EcgPacs.Reports;
using EcgPacs.Reports.Tests;

namespace EcgPacs.Conformance.Reports;

/// <summary>The order, the mirroring and the joining of text against GNU FriBidi and ICU.</summary>
public sealed class ForeignBidiTests : IDisposable
{
    private const int Count = 20_000;

    private const string Plain = "abאבג  123٤٥۶.,:+-%°$!\"<≤«\t";
    private const string Brackets = "()[]{}()";
    private const string Marks = "\u200E\u200F\u061C";
    private const string Embeddings = "\u202A\u202B\u202C\u202C";
    private const string Overrides = "\u202D\u202E";
    private const string Isolates = "\u2066\u2067\u2068\u2069\u2069";
    private const string Arabic = "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكمنهويـپچژکگی   ";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Plain + "ء")]
    [InlineData(Plain + "ء" + Brackets)]
    [InlineData(Plain + "ء\u0301\u05B8\u00AD" + Marks)]
    [InlineData(Plain + "ء" + Embeddings + Overrides)]
    [InlineData(Plain + "ء" + Isolates)]
    [InlineData(Plain + Brackets + Isolates)]
    [InlineData(Plain + Isolates + Embeddings + Overrides + Marks)]
    [InlineData(Arabic + "لللa12()\u200C")]
    [InlineData(Arabic + "\u064E\u0651")]
    public async Task Random_lines_are_drawn_as_by_FriBidi(string alphabet)
    {
        // Against rule X10, FriBidi 1.0.8 lets an isolate act on the next, and brackets look out of an embedding. ICU
        // judges those. FriBidi also makes no ligature of a lam that bears a mark, so no alphabet has both.
        var lines = RandomLines(alphabet).FindAll(line => line.Count(one => one is >= '\u2066' and <= '\u2068') <= 1);

        await AssertAsFriBidiAsync(lines);
    }

    [Theory]
    [InlineData(Plain + Brackets + Isolates + Marks)]
    [InlineData(Plain + Brackets + Isolates + Embeddings)]
    public async Task Isolates_and_brackets_are_drawn_as_by_ICU(string alphabet) => await AssertAlikeAsync(
        RandomLines(alphabet),
        await Prerequisite.PythonAsync("icu"),
        Path.Combine(AppContext.BaseDirectory, "Reports", "icu_bidi.py"));

    [Fact]
    public async Task Each_character_of_Latin_Hebrew_Arabic_and_the_signs_has_its_class_and_its_mirror()
    {
        // Unicode 10, which FriBidi knows, has all of these.
        (int First, int Last)[] ranges =
            [(0x20, 0x7E), (0xA0, 0x377), (0x591, 0x5C7), (0x5D0, 0x5EA), (0x606, 0x61B), (0x660, 0x66D),
                (0x2010, 0x2027), (0x2030, 0x205F), (0x2074, 0x208E), (0x20A0, 0x20BF), (0x2100, 0x218B),
                (0x2300, 0x2426), (0x2460, 0x27BF), (0x3000, 0x303F), (0xFF01, 0xFF9F)];
        var lines =
            from range in ranges
            from code in Enumerable.Range(range.First, range.Last - range.First + 1)
            from setting in new[] { "א#ב", "a#1א", "א 1#2 ב", "א #2-3", "ء 1#2", "a א#b" }
            select setting.Replace('#', (char)code);

        await AssertAsFriBidiAsync([.. lines]);
    }

    [Fact]
    public async Task Poppler_reads_a_signed_text_in_its_order_and_Arabic_joined()
    {
        Assert.SkipUnless(File.Exists("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"), "DejaVu is not installed.");
        var report = SampleAlerts.Signed(Sample.Report, "positive", null, "2 ממ בשלב 3\nسلام");
        File.WriteAllBytes(folder["report.pdf"], PdfReport.Write(report));

        var words = await Command.OutputOfAsync(Prerequisite.Tool("pdftotext"), "-bbox", folder["report.pdf"], "-");
        var text = await Command.OutputOfAsync(Prerequisite.Tool("pdftotext"), folder["report.pdf"], "-");

        // Poppler lists the words of a line from left to right.
        Assert.Matches(">3</word>\\s*.*>בלשב</word>\\s*.*>ממ</word>\\s*.*>2</word>", words);
        Assert.Contains("בשלב", text);
        Assert.Contains("\uFEB3\uFEFC\uFEE1", text);
        Assert.DoesNotContain("unjoined", text);
    }

    /// <summary>FriBidi puts a mark after its letter for a terminal, and leaves a lone hamza as it is.</summary>
    private static string Comparable(string drawn) => string.Concat(drawn.Replace('\uFE80', '\u0621').Where(one =>
        char.GetUnicodeCategory(one) is not (UnicodeCategory.Format or UnicodeCategory.NonSpacingMark)));

    private static List<string> RandomLines(string alphabet)
    {
        var random = new Random(9);
        return [.. Enumerable.Range(0, Count).Select(_ => random.GetString(alphabet, random.Next(1, 30)))];
    }

    private Task AssertAsFriBidiAsync(List<string> lines) =>
        AssertAlikeAsync(lines, Prerequisite.Tool("fribidi"), "--nopad", "--nobreak", "--wltr");

    private async Task AssertAlikeAsync(List<string> lines, string program, params string[] arguments)
    {
        File.WriteAllText(folder["lines.txt"], string.Join('\n', lines) + "\n");

        var expected = (await Command.OutputOfAsync(program, [.. arguments, folder["lines.txt"]])).Split('\n')[..^1];

        var differing = lines.Zip(expected.Select(Comparable), lines.Select(one => BidiParagraph.Drawn(one)))
            .Where(one => one.Second != Comparable(one.Third))
            .OrderBy(one => one.First.Length)
            .Select(one => $"{Hex(one.First)} is {Hex(one.Second)}, not {Hex(one.Third)}")
            .ToList();
        Assert.Equal(lines.Count, expected.Length);
        Assert.True(differing.Count == 0, $"{differing.Count} differ:\n{string.Join('\n', differing.Take(5))}");
    }

    private static string Hex(string text) => string.Join(' ', text.Select(one => $"{(int)one:X}"));
}
