using System.Text.RegularExpressions;
using EcgPacs.Cli.Studies;
using EcgPacs.Cli.Tests.Learning;
using EcgPacs.Dicom;
using EcgPacs.Formats;
using EcgPacs.Sdk;
using EcgPacs.Testing;
using UglyToad.PdfPig;

namespace EcgPacs.Cli.Tests;

/// <summary>One way to write a time and one unit for ST, in all that the bundled plugins give a physician.</summary>
public sealed partial class WordingTests : LearningTest
{
    [Theory]
    [InlineData("Bruce", "full", "of stage 2")]
    [InlineData("Dobutamine", "full", "of stress")]
    [InlineData("Bruce", "short", "of stage 2")]
    public async Task Every_report_words_times_and_ST_alike(string protocol, string layout, string expected)
    {
        var isDrug = protocol == "Dobutamine";
        var test = Simulator.Run(Scenario.Ischemic with
        {
            SamplingRateHz = 250,
            Leads = ["aVF", "V5"],
            ExerciseSeconds = 360,
            RecoverySeconds = 200,
            Arrhythmias = [new(EpisodeKind.VentricularTachycardia, 300, 3)],
        });
        var study = SimulateCommand.AsStudy(test, "wording");
        var clinical = study.Clinical with { Protocol = protocol, Stages = isDrug ? [] : study.Clinical.Stages };
        DicomEcgWriter.ToFiles(study with { Clinical = clinical }).Single().Save(Folder["test.dcm"]);

        await RunAsync(
            "analyze", Folder["test.dcm"], "--layout", layout, "--chest-pain", "typical", "--out", Folder["out"]);

        var reports = Directory.GetDirectories(Folder["out"]).Single();
        using var pdf = PdfDocument.Open(Path.Combine(reports, "report.pdf"));
        string[] labels = [.. pdf.GetPages().SelectMany(Labels)];
        var hl7 = File.ReadAllText(Path.Combine(reports, "result.hl7")).Split('\r')
            .Select(segment => segment.Split('|')).Where(fields => fields is ["OBX", _, "TX" or "FT" or "ST", ..])
            .SelectMany(fields => fields[5].Replace(@"\.br\", "~").Split('~'));
        var sr = Texts(DicomFile.Parse(File.ReadAllBytes(Path.Combine(reports, "report-sr.dcm"))).Dataset);
        Assert.Equal(layout == "short", pdf.NumberOfPages <= 4);
        foreach (var texts in new[] { labels, [.. hl7], [.. sr] })
        {
            var whole = string.Join(' ', texts);
            Assert.Contains(expected, whole);
            Assert.Matches(@"ST depression of 0\.[0-9]{2} mV", whole);
            Assert.DoesNotMatch(isDrug ? "[0-9] of (exercise|stage)" : "[0-9] of (exercise|stress)", whole);
            Assert.Empty(OtherTime().Matches(whole).Select(match => match.Value));
            Assert.DoesNotContain(texts, StInOtherUnit().IsMatch);
        }

        Assert.Equal(!isDrug, labels.Contains("Exercise"));
    }

    /// <summary>The pieces of text as they were drawn: a line, a cell or a heading.</summary>
    private static IEnumerable<string> Labels(UglyToad.PdfPig.Content.Page page) => page.Letters
        .GroupBy(letter => letter.TextSequence)
        .Select(letters => string.Concat(letters.Select(letter => letter.Value)));

    private static IEnumerable<string> Texts(DicomDataset item) => item.GetItems(Tags.ContentSequence)
        .SelectMany(Texts).Concat(item.GetString(Tags.TextValue)?.Split('\n') ?? []);

    /// <summary>A moment in seconds, or in minutes and seconds of nothing that is named.</summary>
    [GeneratedRegex(@"\b(at|[Ff]rom|until) ([0-9.]+ s\b|[0-9]+:[0-9]{2}\b(?! of (rest|stage|stress|reco|the rec)))")]
    private static partial Regex OtherTime();

    [GeneratedRegex(@"(?<![A-Za-z])(ST|[Hh]ysteresis)[^;]*(µV|uV|\bmm\b)")]
    private static partial Regex StInOtherUnit();
}
