using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Formats.Tests;

/// <summary>HL7 aECG, what holds for all XML, and the formats that are only recognised.</summary>
public class XmlTests : StudyFixture
{
    internal static string Aecg(params string[] sets) => $"""
        <AnnotatedECG xmlns="urn:hl7-org:v3"><componentOf><timepointEvent><componentOf><subjectAssignment><subject>
        <trialSubject><id root="1.2.3" extension="S7"/><subjectDemographicPerson>
        <name><given>Alex</given><family>Sample</family></name><administrativeGenderCode code="F"/>
        <birthTime value="19510802"/></subjectDemographicPerson></trialSubject>
        </subject></subjectAssignment></componentOf></timepointEvent></componentOf>
        <component><series><code code="RHYTHM"/><effectiveTime><low value="202403050930+0100"/></effectiveTime>
        <controlVariable><controlVariable><code code="MDC_ECG_CTL_VBL_ATTR_FILTER_LOW_PASS"/><component>
        <controlVariable><code code="MDC_ECG_CTL_VBL_ATTR_FILTER_CUTOFF_FREQ"/><value value="150" unit="Hz"/>
        </controlVariable></component></controlVariable></controlVariable>{string.Concat(sets)}
        <derivation><derivedSeries>{Set(0, Lead("V5", "9 9 9"))}</derivedSeries></derivation>
        </series></component></AnnotatedECG>
        """;

    internal static string Set(int milliseconds, params string[] leads) => Invariant($"""
        <component><sequenceSet><component><sequence><code code="TIME_RELATIVE"/>
        <value><head value="{milliseconds}" unit="ms"/><increment value="2000" unit="us"/></value>
        </sequence></component>{string.Concat(leads)}</sequenceSet></component>
        """);

    internal static string Lead(string code, string digits) => $"""
        <component><sequence><code code="MDC_ECG_LEAD_{code}"/><value><origin value="0.1" unit="mV"/>
        <scale value="2500" unit="nV"/><digits>{digits}</digits></value></sequence></component>
        """;

    [Fact]
    public void Reads_the_rhythm_of_an_aecg_and_not_its_median_beat()
    {
        var study = Read(Save("a.xml", Aecg(Set(0, Lead("V5", "0 400\n-40"), Lead("AVRneg", "4 4 200")))));

        Assert.Equal(["V5", "-aVR"], LeadsOf(study));
        Assert.Equal([100, 1100, 0, 110, 110, 600], LeadsOf(study).SelectMany(lead => Samples(study, lead)));
        Assert.Equal(
            new Patient { Id = "S7", Name = "Sample^Alex", BirthDate = new(1951, 8, 2), Sex = Sex.Female },
            study.Header.Patient with { Issuer = null });
        Assert.Equal("1.2.3", study.Header.Patient.Issuer);
        Assert.Equal(
            (500, 150, SampleFiles.Start),
            (study.Recording.SamplingRateHz, study.Recording.Leads[0].LowPassHz, study.Header.StartedAt));
    }

    [Fact]
    public void The_sets_of_an_aecg_are_placed_by_their_times()
    {
        var absolute = Set(0, Lead("V5", "40 40")).Replace("TIME_RELATIVE", "TIME_ABSOLUTE")
            .Replace("value=\"0\" unit=\"ms\"", "value=\"20240305093010.500\"");

        var study = Read(Save("a.xml", Aecg(absolute, Set(4, Lead("V5", "400")), Set(0, Lead("V5", "0 4")))));

        Assert.Equal([(0, 3), (10.5, 2)], SegmentsOf(study));
        Assert.Equal([100, 110, 1100], Samples(study, "V5"));
        AssertRefused("two waveforms", Save("b.xml", Aecg(Set(0, Lead("V5", "1 2")), Set(2, Lead("V5", "1 2")))));
        Assert.True(AssertRefused("no rhythm", Save("c.xml", Aecg())).HasNoWaveform);
    }

    [Theory]
    [InlineData("<!DOCTYPE AnnotatedECG [<!ENTITY a \"b\">]><AnnotatedECG>&a;</AnnotatedECG>", "has a DTD")]
    [InlineData("<!DOCTYPE CardiologyXML SYSTEM \"absent.dtd\"><CardiologyXML/>", "has a DTD")]
    [InlineData("<CardiologyXML>\n<PID>1</PI", "cut short or damaged at line 2")]
    [InlineData("<CardiologyXML><WaveformData>1,2.5</WaveformData></CardiologyXML>", "Value 2 of a waveform")]
    [InlineData("<?xml version=\"1.0\"?>\n<!-- 1 2 3 -->\n<RestingECG>\n1,2\n3,4\n</RestingECG>", "GE MUSE XML")]
    [InlineData("<restingecgdata xmlns=\"urn:sample\">\n1 2\n3 4\n</restingecgdata>", "Philips XML")]
    [InlineData("<notes>\n1,2\n3,4\n</notes>", "is XML, but neither")]
    [InlineData("ab\u0001\0\0\0cd\0\0x\0\0\0\u0014\u0014SCPECG\0\0", "SCP-ECG, which is not read. Export")]
    [InlineData("@ MFR Standard 12 leads ECG       \u0001", "MFER, which is not read. Export")]
    public void Names_what_is_not_read(string content, string cause) => AssertRefused(cause, Save("a", content));

    [Theory]
    [InlineData("", "<a>", 100, "nested more than 64")]
    [InlineData("<EventList>", "<a>", 100, "nested more than 64")]
    [InlineData("", "<a/>", 400_000, "400,000 elements")]
    [InlineData("<a b=\"", "12345678", 200_000, "longer than 1 MiB")]
    [InlineData("<!--", "12345678", 200_000, "longer than 1 MiB")]
    [InlineData("<a>", "12345678", 1_100_000, "8,000,000 characters")]
    public void Xml_past_a_limit_is_refused(string start, string repeated, int count, string cause) => AssertRefused(
        cause, Save("a.xml", $"<CardiologyXML>{start}{string.Concat(Enumerable.Repeat(repeated, count))}"));
}
