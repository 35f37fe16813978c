using System.Net;
using EcgPacs.Dicom;
using EcgPacs.Workflow.Intake;

namespace EcgPacs.Server.Tests.Web;

public sealed class DocumentTests(ConsoleSite site) : ConsoleTest(site)
{
    [Fact]
    public async Task The_devices_pdf_and_sr_are_offered_with_their_study_and_no_other()
    {
        var other = await Site.StudyAsync("UNDOCUMENTED");
        var study = $"/studies/{(await Site.StudyAsync("DOCUMENTED")).Id}";
        var uid = (string)(await Site.Viewer.GetAsync($"/api{study}"))["studyInstanceUid"]!;
        var report = ImportSite.DevicePdf("", "DOCUMENTED").With(Tags.SOPClassUID, SopClasses.EnhancedSr)
            .With(Tags.SOPInstanceUID, "1.2.9.2").With(Tags.ValueType, "CONTAINER");
        report.Add(Tags.ContentSequence, new DicomDataset
        {
            { Tags.ValueType, "NUM" },
            { Tags.ConceptNameCodeSequence, new DicomCode("1", "99SAMPLE", ConsoleSite.Markup) },
            {
                Tags.MeasuredValueSequence,
                new DicomDataset
                {
                    { Tags.NumericValue, 171 },
                    { Tags.MeasurementUnitsCodeSequence, new DicomCode("/min", "UCUM", "per minute") },
                }
            },
        });
        foreach (var dataset in new[] { ImportSite.DevicePdf("", "DOCUMENTED"), report })
        {
            var bytes = new DicomFile(dataset.With(Tags.StudyInstanceUID, uid)).ToBytes();
            await Site.Get<ObjectIntake>().TakeAsync(file => file.WriteAsync(bytes).AsTask(), "device");
        }

        var ids = (await Site.Viewer.GetAsync($"/api{study}/documents")).AsArray().Select(row => row!["id"]).ToList();
        var summary = await Site.Viewer.OpenAsync(study);
        var page = await Site.Viewer.OpenAsync($"{study}/documents/{ids[1]}");

        Assert.Contains($"href=\"/api{study}/documents/{ids[0]}\"", summary.Body);
        Assert.Contains($"href=\"{study}/documents/{ids[1]}\"", summary.Body);
        Assert.Equal("%PDF-1.4\n", (await Site.Viewer.OpenAsync($"/api{study}/documents/{ids[0]}")).Body);
        Assert.Matches("(?s)&lt;img src=x.*171 per minute", page.Body);
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await Site.Viewer.OpenAsync($"/api/studies/{other.Id}/documents/{ids[0]}")).Status);
    }
}
