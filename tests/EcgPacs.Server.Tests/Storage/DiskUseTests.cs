using System.Text;
using EcgPacs.Storage.Files;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Reporting;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

public sealed class DiskUseTests : Site
{
    [Fact]
    public async Task An_analysis_is_stored_once_for_all_versions_that_did_not_change_it()
    {
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await Get<AnalysisActions>().AnalyseAgainAsync(await SeenAsync());
        await AnalyseAsync();
        await Get<ReportActions>().SignAsync(await SeenAsync(), SampleSignature);
        Analysis = _ => Task.FromResult(Exercise with { Warnings = ["Changed."] });
        await StoreAsync(Ecg(2));
        await AnalyseAsync();
        await Get<ReportActions>().SignAsync(await SeenAsync(), SampleSignature);

        var study = await StudyAsync();
        var folder = Get<DataFolder>();
        var results = study.Versions.OrderBy(one => one.Number).Select(one => ReportFiles.ReadAnalysis(folder, one));
        Assert.Equal([0, 0, 0, 1, 1], results.Select(result => result.Warnings.Count));
        Assert.Equal(
            2, Directory.GetFiles(folder[study.Folder], ReportFiles.Analysis, SearchOption.AllDirectories).Length);
    }

    [Theory]
    [InlineData("raw")]
    [InlineData("base64")]
    [InlineData("none")]
    public void A_file_comes_back_byte_for_byte_and_takes_no_room_for_the_pdf_in_it(string form)
    {
        using var folder = new TemporaryFolder();
        var pdf = new byte[10_001];
        new Random(1).NextBytes(pdf);
        File.WriteAllBytes(folder[ReportFiles.Pdf], pdf);
        var base64 = Encoding.ASCII.GetBytes(Convert.ToBase64String(pdf));
        byte[] content = [.. "before\n"u8, .. form switch { "raw" => pdf, "base64" => base64, _ => [] }, .. "after"u8];

        VersionFile.WritePacked(folder["message"], content, pdf);

        var stored = new FileInfo(Assert.Single(Directory.GetFiles(folder.Path, "message*")));
        Assert.Equal(content, VersionFile.Read(folder["message"]));
        Assert.InRange(stored.Length, 1, 100);

        File.WriteAllText(stored.FullName, "Not what was written");
        Assert.Contains("damaged", Assert.Throws<IOException>(() => VersionFile.Read(folder["message"])).Message);
    }
}
