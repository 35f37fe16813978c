using System.Text;
using EcgPacs.Reports;
using EcgPacs.Reports.Tests;
using Firely.Fhir.Validation;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Hl7.Fhir.Specification.Source;
using Hl7.Fhir.Specification.Terminology;
using Task = System.Threading.Tasks.Task;

namespace EcgPacs.Conformance.Reports;

/// <summary>Firely's validator, with the definitions of FHIR R4 and no network.</summary>
public sealed class FhirValidationTests
{
    private static readonly Lazy<Validator> Judge = new(() =>
    {
        var definitions = new CachedResolver(ZipSource.CreateValidationSource());
        return new(definitions, new LocalTerminologyService(definitions));
    });

    [Theory]
    [InlineData("preliminary")]
    [InlineData("final")]
    [InlineData("amended")]
    [InlineData("entered-in-error")]
    public void No_status_has_an_error(string status)
    {
        var awkward = Sample.With(Sample.Patient with { Id = Sample.AwkwardText, Issuer = "1.2.3" });
        foreach (var report in new[] { Sample.Report, Sample.Bare, Sample.Amended, SampleAlerts.Critical, awkward })
        {
            var revision = new FhirRevision(FhirReport.Write(report, Sample.OddPdf));
            revision.Supersede(FhirReport.Write(SampleAlerts.Critical, null));
            revision.SetStatus(status != "preliminary", status == "amended");
            if (status == "entered-in-error")
            {
                revision.Retract("Sent for the wrong patient", Sample.Now);
            }

            Assert.Empty(ErrorsIn(revision.ToBytes("1")));
            revision.Link(_ => "http://hospital.example/ids");
            Assert.Empty(ErrorsIn(revision.ToBytes("1")));
            Assert.Contains($"\"status\":\"{status}\"", Encoding.UTF8.GetString(revision.ToBytes("1")));
        }
    }

    [Fact]
    public async Task What_analyze_writes_has_no_error_and_a_broken_copy_has()
    {
        using var folder = new TemporaryFolder();
        await Command.OutputOfAsync(Command.EcgPacs, "simulate", "--scenario", "ischemic", "--out", folder["test.dcm"]);
        await Command.OutputOfAsync(
            Command.EcgPacs, "analyze", folder["test.dcm"], "--formats", "fhir", "--out", folder["out"]);
        var json = File.ReadAllBytes(
            Directory.GetFiles(folder["out"], "result.fhir.json", SearchOption.AllDirectories).Single());

        Assert.Empty(ErrorsIn(json));
        var broken = Parse(json);
        ((Observation)broken.Entry[^1].Resource!).DataAbsentReason = new() { Text = "Beside a value" };
        Assert.Contains(ErrorsIn(broken), error => error.Contains("obs-6", StringComparison.Ordinal));
    }

    private static Bundle Parse(byte[] json) =>
        FhirJsonDeserializer.STRICT.Deserialize<Bundle>(Encoding.UTF8.GetString(json));

    private static List<string> ErrorsIn(byte[] json) => ErrorsIn(Parse(json));

    private static List<string> ErrorsIn(Bundle bundle) =>
        [.. Judge.Value.Validate(bundle).Issue.Where(issue => !issue.Success).Select(issue => issue.ToString())];
}
