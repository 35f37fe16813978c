using EcgPacs.Hl7;
using static EcgPacs.Reports.Tests.Reading;

namespace EcgPacs.Reports.Tests;

public class Hl7ResultsTests
{
    [Fact]
    public void Answers_the_order_with_its_numbers()
    {
        var options = new Hl7ResultOptions { SendingFacility = "CARD^1.2^ISO", ReceivingApplication = "HIS" };

        Assert.Equal(
            [
                @"MSH|^~\&|ECGPACS|CARD^1.2^ISO|HIS||20260301103000+0100||ORU^R01^ORU_R01|M1|P|2.5.1"
                    + "||||||UNICODE UTF-8",
                "PID|1||P1001^^^HOSP||Sample^Alex||19700203|F",
                "ORC|RE|PL1^HIS|FL1||CM|||||||^Referrer^Sample",
                "OBR|1|PL1^HIS|FL1|STRESS^Exercise ECG^99HOSP|||20260301100000+0100|20260301101000+0100"
                    + "||||||||^Referrer^Sample||ACC1|RP1|||20260301103000+0100||EC|P||||||^Chest pain",
            ],
            Oru(Sample.Report, options).Segments.Take(4).Select(segment => segment.ToString()));
    }

    [Fact]
    public void An_authority_that_is_an_oid_goes_back_as_a_universal_id()
    {
        var report = Sample.With(Sample.Patient with { Issuer = "1.2.840.99" });

        var oru = Oru(report with { Order = new() { PlacerNumber = new("PL1", "1.2.3") } });

        Assert.Equal(
            ("P1001^^^&1.2.840.99&ISO", "PL1^^1.2.3^ISO"),
            (oru.Find("PID")![3].ToString(), oru.Find("ORC")![2].ToString()));
    }

    [Fact]
    public void Returns_the_visit_in_the_document_too_but_never_for_another_patient()
    {
        var given = new Studies.ReturnedFields { AccountNumber = "AC7^^^HOSP^AN", VisitNumber = "V8^^^HOSP^VN" };
        var order = Sample.Report.Order! with { Returned = given };
        var foreign = order with { Patient = new() { Id = "P2" } };

        var own = Hl7Results.Document(Sample.Report with { Order = order }, new(), "M1", Sample.OddPdf);
        var other = Hl7Results.Document(Sample.Report with { Order = foreign }, new(), "M1", Sample.OddPdf);

        Assert.Equal("AC7^^^HOSP^AN", own.Find("PID")![18].ToString());
        Assert.Equal("PV1|1|U|||||||||||||||||V8^^^HOSP^VN", own.Find("PV1")!.ToString());
        Assert.True(other.Find("PID")![18].IsEmpty);
        Assert.Equal("PV1|1|U", other.Find("PV1")!.ToString());
    }

    [Fact]
    public void The_text_has_the_protocol_the_symptoms_and_the_reason_for_stopping()
    {
        var clinical = new Sdk.ClinicalData { Protocol = "Ramp", Symptoms = ["dizziness"], ReasonForStopping = "legs" };
        var report = Sample.Report with { Result = Sample.Report.Result with { Clinical = clinical } };

        var lines = Oru(report).Obx("55112-7")[5].Text.Split('\n');

        Assert.Contains("Protocol: Ramp.", lines);
        Assert.Contains("Symptoms: Dizziness.", lines);
        Assert.Contains("Reason for stopping: Legs.", lines);
    }

    [Fact]
    public void Is_final_only_with_a_signature()
    {
        Assert.Equal(["P"], Statuses(Oru(Sample.Report with { Predecessor = Sample.Ids })));
        Assert.Equal(["R"], Statuses(Oru(Sample.Report, new() { UnsignedStatus = "R" })));
        Assert.Equal(["F"], Statuses(Oru(Sample.Report with { Signature = Sample.Signature })));
        Assert.Equal(["C"], Statuses(Oru(Sample.Amended)));
        Assert.Equal("D7&Reader&Sample&&&Dr", Oru(Sample.Amended).Find("OBR")![32].ToString());
        Assert.Throws<ArgumentException>(() => Oru(Sample.Report, new() { UnsignedStatus = "F" }));

        static IEnumerable<string> Statuses(Hl7Message message) =>
            message.All("OBX").Select(segment => segment[11].Text).Append(message.Find("OBR")![25].Text).Distinct();
    }

    [Fact]
    public void Uses_the_summary_codes_of_the_structured_report()
    {
        var oru = Oru(Sample.Report);

        Assert.Equal(("68", "151"), (oru.Obx("40443-4")[5].Text, oru.Obx("428630002")[5].Text));
        Assert.Equal((">5", "L"), (oru.Obx("304915008")[7].Text, oru.Obx("304915008")[8].Text));
        Assert.Equal("Ischemia by wobble (investigational)", oru.Obx("acme-wobble.ischemia")[3][2]);
    }

    [Fact]
    public void No_two_observations_share_code_and_sub_id()
    {
        var keys = Oru(Sample.With(Sample.Basic, Sample.Basic, Sample.Basic)).All("OBX")
            .Select(obx => (obx[3][1], obx[4].Text));

        Assert.Distinct(keys);
    }

    [Theory]
    [InlineData(PdfDelivery.Embedded, "^AP^PDF^Base64^JVBERi0xLjQK")]
    [InlineData(PdfDelivery.Link, @"https://pacs.example/wado?id=A%26B\T\object=1.2.3.20.1^ECGPACS^AP^PDF")]
    [InlineData(PdfDelivery.Document, null)]
    [InlineData(PdfDelivery.None, null)]
    public void Carries_the_PDF_as_set(PdfDelivery delivery, string? value)
    {
        var options =
            new Hl7ResultOptions
            {
                Pdf = delivery,
                PdfLink = "https://pacs.example/wado?id={PatientId}&object={InstanceUid}"
            };

        var oru = Oru(Sample.With(Sample.Patient with { Id = "A&B" }), options);

        Assert.Equal(value, oru.All("OBX").SingleOrDefault(obx => obx[3][1] == "18752-6")?[5].ToString());
    }

    [Fact]
    public void A_replacing_document_names_the_first()
    {
        var first = Hl7Results.Document(Sample.Report, new(), "M1", Sample.OddPdf);
        var second = Hl7Results.Document(Sample.Amended, new() { PdfType = "application^pdf" }, "M2", Sample.OddPdf);

        Assert.Equal(
            ["MSH", "EVN", "PID", "PV1", "ORC", "OBR", "TXA", "OBX"], first.Segments.Select(segment => segment.Name));
        Assert.Equal(("T02", "PA"), (first.Event, first.Find("TXA")![17].Text));
        Assert.Equal(("T10", "LA"), (second.Event, second.Find("TXA")![17].Text));
        Assert.Equal(first.Find("TXA")![12], second.Find("TXA")![13]);
        Assert.NotEqual(first.Find("TXA")![12], second.Find("TXA")![12]);
        Assert.Equal("20260301123000+0100", second.Find("TXA")![22][15]);
        Assert.Equal(("AP", second.Header[7]), (second.Find("TXA")![3].Text, second.Find("TXA")![7]));
    }

    [Fact]
    public void Version_2_3_1_has_no_order_segments_in_its_document()
    {
        var document = Hl7Results.Document(Sample.Report, new() { Version = "2.3.1" }, "M1", Sample.OddPdf);

        Assert.Equal(["MSH", "EVN", "PID", "PV1", "TXA", "OBX"], document.Segments.Select(segment => segment.Name));
        Assert.Equal(("MDM^T02", "2.3.1"), (document.Header[9].ToString(), document.Header[12].Text));
    }

    [Fact]
    public void All_versions_of_an_unsolicited_result_have_one_filler_number()
    {
        var number = Oru(Sample.Report with { Order = null }).Find("OBR")![3];

        Assert.InRange(number.ToString().Length, 10, 22);
        Assert.Equal(number, Oru(Sample.Amended with { Order = null }).Find("OBR")![3]);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("file:///reports/{InstanceUid}")]
    [InlineData("https://pacs.example/{Misspelt}")]
    public void Names_a_bad_link_setting(string? link) =>
        Assert.StartsWith(
            "PdfLink", Assert.Single(new Hl7ResultOptions { Pdf = PdfDelivery.Link, PdfLink = link }.Problems()));
}
