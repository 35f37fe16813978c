using CsCheck;
using EcgPacs.Sdk;
using UglyToad.PdfPig.Content;
using static System.FormattableString;
using static EcgPacs.Reports.Tests.SampleAlerts;

namespace EcgPacs.Reports.Tests;

public class ShortReportTests
{
    private const string LeftOut = "Left out for lack of room:";

    [Fact]
    public void The_first_page_has_the_alerts_and_then_come_stages_complexes_and_strips()
    {
        var clinical = Sample.Result.Clinical with { Symptoms = ["dizziness"] };

        var pages = Short(Critical with { Result = Critical.Result with { Clinical = clinical } });

        Assert.All(
            [Tachycardia.Text, Hypotension.Text, "Symptoms: Dizziness.", "Reason for stopping: Fatigue."],
            text => Assert.Contains(text, pages[0].Words()));
        Assert.Matches(
            @"\(mV\).* II V5 Rest 0:50 of rest 68 125/80 Stage 1 2:50 of stage 1 110 "
                + @"Peak 6:00 of stage 1 151 \+0.04 −0.18 Recovery 1:00 of recovery 120.*Averaged beats.*From 0:00 of",
            pages.Words());
        Assert.DoesNotContain(LeftOut, pages.Words());
    }

    [Fact]
    public void An_investigational_result_takes_one_line()
    {
        var vendor = Sample.Vendor with { Result = Sample.Vendor.Result! with { Summary = $"Start {Words(99)} end" } };

        var words = Short(Sample.With(Sample.Basic, vendor)).Words();

        Assert.Matches("Investigational analyses Acme wobble Start [a-zA-Z ]{80,160}…", words);
        Assert.DoesNotContain("Wobble", words);
    }

    [Theory]
    [InlineData(" ")]
    [InlineData("\n")]
    public void The_longest_text_of_a_physician_is_whole_beside_many_alerts(string separator)
    {
        var words = Enumerable.Range(1000, 1400).Select(number => Invariant($"w{number}x")).ToList();
        var report = Sample.With(Sample.Basic, Rhythm([.. Alerts(40, 300)]));

        var pages = Short(Signed(report, Verdicts.Positive, null, string.Join(separator, words)));

        var all = pages.Words();
        Assert.All(words, word => Assert.Contains(word, all));
        Assert.All(Enumerable.Range(0, 40), number => Assert.Contains(Invariant($"alert{number}."), all));
        Assert.Matches($"{LeftOut} the end of [0-9]+ alerts", pages[0].Words());
    }

    [Fact]
    public void Alerts_that_have_no_room_are_counted()
    {
        var pages = Short(Sample.With(Rhythm([.. Alerts(400, 0)])));

        var all = pages.Words();
        var missing = Enumerable.Range(0, 400).Count(number => !all.Contains(Invariant($"alert{number}.")));
        Assert.InRange(missing, 1, 250);
        Assert.Contains(Invariant($"{LeftOut} {missing} alerts"), pages[0].Words());
    }

    [Fact]
    public void Chosen_strips_come_before_the_usual_ones_and_the_rest_are_counted()
    {
        var rest = Sample.Result.Strips[0];
        var chosen = Enumerable.Range(1, 8).Select(number =>
            rest with { Title = Invariant($"Mine{number}."), StartSeconds = 20 * number, IsChosen = true }).ToList();

        var pages = Short(Sample.Report with { Result = Sample.Result with { Strips = [rest, .. chosen] } });

        Assert.All(chosen, strip => Assert.Contains(strip.Title, pages.Words()));
        Assert.Contains($"{LeftOut} 1 strip.", pages[0].Words());
    }

    [Fact]
    public void Any_study_has_at_most_four_pages_and_its_symptoms_on_the_first()
    {
        int[] counts = [0, 1, 2, 4, 10, 30, 100];
        var sizes = Gen.Int[0, counts.Length - 1].Select(index => counts[index]);
        Gen.Select(sizes.Array[7], Gen.Enum<Paper>()).Check(20, (size, paper) =>
        {
            var report = Crowded(size[0], size[1], size[2], size[3], size[4], size[5]);

            var pages = Short(Signed(report, Verdicts.Positive, null, Words(18 * size[6])), paper);

            Assert.All(
                ["Symptoms: Syncope", "Reason for stopping: Collapse", Tachycardia.Text],
                text => Assert.Contains(text, pages[0].Words()));
        });
    }

    private static Report Crowded(int alerts, int plugins, int stages, int leads, int strips, int words)
    {
        var text = Words(3 * words);
        var result = Sample.WithLeads([.. Enumerable.Range(0, 1 + (leads / 3)).Select(lead => Invariant($"L{lead}"))]);
        var levels =
            from stage in Enumerable.Range(1, stages)
            from lead in result.Recording.Leads
            select new Measurement("st", "ST level", -stage, "uV")
            {
                Code = Codes.StLevel,
                Lead = lead.Lead.Name,
                Phase = Invariant($"stage-{stage}"),
                TimeSeconds = 60 + stage,
            };
        var others = Enumerable.Range(0, plugins).Select(number => Sample.Completed(
            new(Invariant($"p{number}"), Invariant($"Plugin {number}"), "1", "Acme")
            {
                IsInvestigational = number % 2 == 0,
            },
            Sample.Vendor.Result! with
            {
                Summary = text,
                Findings = [new("note", "Note", "present", text) { IsAbnormal = true, Severity = Severity.None }],
                Limitation = Invariant($"Limit {number} {text}"),
                Tables = [Sample.Vendor.Result.Tables[0] with { ShowsCourseOfTest = true, Note = text }],
            }));
        var name = new string('W', Math.Min(60, words));
        return Sample.Report with
        {
            Order = Sample.Order with { Reason = text, OrderingProvider = text },
            Result = result with
            {
                Header = result.Header with { Patient = new() { Id = name, Name = $"{name}^{name}" } },
                Clinical = new() { Symptoms = ["syncope", text], ReasonForStopping = $"collapse {text}" },
                Warnings = [.. Enumerable.Repeat(text + "!", words)],
                Strips = [.. Enumerable.Range(0, strips).Select(at => result.Strips[0] with { StartSeconds = 5 * at })],
                Analyses =
                [
                    Sample.Completed(Sample.Established, new() { Summary = text, Measurements = [.. levels] }),
                    Rhythm([.. Alerts(alerts, 3 * words), Tachycardia]),
                    .. others,
                ],
            },
        };
    }

    private static IEnumerable<Finding> Alerts(int count, int words) => Enumerable.Range(0, count).Select(number =>
        Hypotension with { Id = Invariant($"a{number}"), Text = Invariant($"alert{number}. {Words(words)}") });

    private static string Words(int count) => string.Join(' ', Enumerable.Repeat("Wide", count));

    /// <summary>Holds every report to four pages, with nothing but the page's foot under its body.</summary>
    private static List<Page> Short(Report report, Paper paper = Paper.A4)
    {
        const double FootTop = 38;
        var pages = Reading.Pages(report with { Options = new() { Layout = ReportLayout.Short, Paper = paper } });
        Assert.InRange(pages.Count, 1, 4);
        Assert.All(pages, page => Assert.Single(
            page.Letters.Select(letter => Math.Round(letter.StartBaseLine.Y)).Where(y => y < FootTop).Distinct()));
        return pages;
    }
}
