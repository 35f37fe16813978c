using EcgPacs.Sdk;
using static EcgPacs.Reports.Tests.Reading;

namespace EcgPacs.Reports.Tests;

/// <summary>In these texts a capital stands for a Hebrew letter, so that an editor leaves their order alone.</summary>
public class BidiTests
{
    [Theory]
    [InlineData("2 MM AT STAGE 3", "3 EGATS TA MM 2")]
    [InlineData("FALL OF 0.25 mv IN v5.", ".v5 NI mv 0.25 FO LLAF")]
    [InlineData("PAIN (MILD) < 5", "5 > (DLIM) NIAP")]
    [InlineData("seen by ABC DEF today", "seen by FED CBA today")]
    [InlineData("ABC book(s)", "book(s) CBA")]
    [InlineData("id \u2067ABC!\u2069 3", "id !CBA 3")]
    [InlineData("a \u202Ebcd\u202C e", "a dcb e")]
    [InlineData("plain (text) 3", "plain (text) 3")]
    public void A_line_is_drawn_in_the_order_of_reading(string written, string drawn) =>
        Assert.Equal(Hebrew(drawn), BidiParagraph.Drawn(Hebrew(written)));

    [Fact]
    public void Each_wrapped_line_keeps_the_direction_of_its_paragraph()
    {
        var width = TextStyle.Body.Width(Hebrew("FIRST 1 SECOND")) + 1;

        var lines = TextStyle.Body.Wrap(Hebrew("FIRST 1 SECOND lead AT 2.\nnext ONE"), width);

        Assert.Equal(
            [Hebrew("DNOCES 1 TSRIF"), Hebrew(".2 TA lead"), Hebrew("next ENO")], lines.Select(line => line.Drawn));
        Assert.Equal([true, true, false], lines.Select(line => line.IsRightToLeft));
    }

    [Theory]
    [InlineData("\u0645\u062D\u0645\u062F", "\uFEAA\uFEE4\uFEA4\uFEE3")]
    [InlineData("\u0633\u0644\u0627\u0645", "\uFEE1\uFEFC\uFEB3")]
    [InlineData("\u0628\u064E\u0628", "\uFE90\u064E\uFE91")]
    [InlineData("\u0628\u200C\u0628", "\uFE8F\uFE8F")]
    public void Arabic_letters_take_their_joined_forms(string written, string drawn) =>
        Assert.Equal(drawn, BidiParagraph.Drawn(written));

    [Theory]
    [InlineData(ReportLayout.Full, 0)]
    [InlineData(ReportLayout.Full, 30)]
    [InlineData(ReportLayout.Short, 0)]
    [InlineData(ReportLayout.Short, 70)]
    public void The_numbers_of_a_signed_text_keep_their_places(ReportLayout layout, int furtherLines)
    {
        var words = Hebrew("2 MM AT STAGE 3") + string.Concat(Enumerable.Repeat("\nmore", furtherLines));
        var report = SampleAlerts.Signed(Sample.Report, Verdicts.Positive, null, words);

        // With no font for Hebrew, each of its letters is a question mark.
        var text = Pages(PdfReport.Write(report with { Options = new() { Layout = layout } }, new(null, []))).Words();

        Assert.Equal(furtherLines == 0 ? 1 : 2, text.AsSpan().Count("3 ????? ?? ?? 2"));
    }

    private static string Hebrew(string text) =>
        string.Concat(text.Select(one => char.IsAsciiLetterUpper(one) ? (char)('\u05D0' + one - 'A') : one));
}
