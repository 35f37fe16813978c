using EcgPacs.Dicom;
using EcgPacs.Hl7;
using EcgPacs.Server.Hosting;
using EcgPacs.Studies;
using EcgPacs.Testing;
using EcgPacs.Workflow.Settings;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Cli;

/// <summary>
/// The real service, with a sample patient. It reads no settings, so it cannot reach a real peer or folder.
/// </summary>
internal static class Demo
{
    private const string Accession = "DEMO-1";
    private const string SummaryCode = "55112-7";
    private const string Host = "127.0.0.1";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static async Task RunAsync(CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("ecgpacs-demo-").FullName;
        using var peers = new DemoPeers();
        var settings = SettingsFor(peers, Path.Combine(folder, "data"));
        try
        {
            await using var service = await StartAsync(settings, cancellation);
            Console.WriteLine(
                "EcgPacs demo: the real service, with a sample patient, a small archive and a small EHR.");
            Console.WriteLine();
            Tell("DICOM", $"{service.DicomEndPoint}, AE title {settings.Dicom.AeTitle}");
            Tell("HL7", $"{service.Hl7EndPoint}");
            Tell("Health", $"{service.WebAddress}healthz");
            var sender = new DemoSender(service, settings.Dicom.AeTitle);
            var patient = await SendAsync(sender, cancellation);
            await ShowAnswersAsync(peers, Path.Combine(folder, "report.pdf"), cancellation);
            Console.WriteLine();
            Console.WriteLine("To review and sign it, with a few more sample studies, open the console:");
            Console.WriteLine($"  {await service.OpenDemoAccountAsync()}");
            Console.WriteLine();
            await DemoStudies.SendAsync(sender, patient, cancellation);
            Console.WriteLine("Still serving. Press Ctrl+C to stop; the PDF stays.");
            await service.WaitForShutdownAsync(cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Stopping early is as good a way to end as any, even if it cuts off a sample study.
        }
        catch (Exception error) when (error is DicomNetworkException or Hl7Exception or TimeoutException)
        {
            throw new IOException($"The demo did not finish. {error.Message}", error);
        }
        finally
        {
            Array.ForEach(Directory.GetDirectories(folder), data => Directory.Delete(data, recursive: true));
        }
    }

    private static ServiceSettings SettingsFor(DemoPeers peers, string dataDirectory) => new()
    {
        DataDirectory = dataDirectory,
        Dicom = { StudyQuietSeconds = 1 },
        Web = { Phrases = ["No change from the previous test.", "Stress imaging is advised."] },
        Reports = { Layout = Reports.ReportLayout.Short },
        Archives = [new() { Name = "archive", AeTitle = "DEMO-ARCHIVE", Host = Host, Port = peers.ArchivePort }],
        Ehrs = [new() { Name = "ehr", Host = Host, Port = peers.EhrPort }],

        // The held study is meant, and the demo has a sign-in link of its own.
        Logging = { LogLevel = { ["Default"] = LogLevel.Error } },
    };

    /// <summary>On the usual ports, or on any free ones if one of those is taken.</summary>
    private static async Task<Service> StartAsync(ServiceSettings settings, CancellationToken cancellation)
    {
        try
        {
            return await Service.StartAsync(settings, cancellation);
        }
        catch (IOException)
        {
            settings.Dicom.Listen = settings.Hl7.Listen = settings.Web.Listen = $"{Host}:0";
            return await Service.StartAsync(settings, cancellation);
        }
    }

    private static async Task<Patient> SendAsync(DemoSender sender, CancellationToken cancellation)
    {
        var scenario = Scenario.Ischemic;
        var patient = DemoStudies.PatientOf(scenario, "DEMO-P1", "Sample^Alex");
        Console.WriteLine();
        Console.WriteLine("Sent to the service");
        var answer = await sender.SendOrderAsync(patient, Accession, cancellation);
        Tell("Order", $"ORM^O01 for Alex Sample, accession {Accession}; answered {answer.Code}");
        var recording = (await sender.SendTestAsync(scenario, patient, Accession, default, cancellation)).Recording;
        var (leads, minutes) = (recording.Leads.Count, recording.DurationSeconds / 60);
        Tell("Test", $"a simulated Bruce test with ischemia, {leads} leads for {minutes:0} minutes; stored");
        return patient;
    }

    private static async Task ShowAnswersAsync(DemoPeers peers, string pdfPath, CancellationToken cancellation)
    {
        await Task.WhenAll(peers.StructuredReport, peers.EncapsulatedPdf, peers.Result)
            .WaitAsync(Patience, cancellation);
        var (document, result) = (await peers.EncapsulatedPdf, await peers.Result);
        var pdf =
            document.GetBytes(Tags.EncapsulatedDocument)[..document.GetInt(Tags.EncapsulatedDocumentLength)!.Value];
        await File.WriteAllBytesAsync(pdfPath, pdf, cancellation);

        Console.WriteLine();
        Console.WriteLine("Came back");
        Tell("Archive", $"a structured report and a PDF, for accession {document.GetString(Tags.AccessionNumber)}");
        Tell("EHR", $"ORU^R01 for order {result.Find("OBR")![2].Value}, with {result.All("OBX").Count()} observations");
        Console.WriteLine();
        Console.WriteLine("The result says");
        var summary = result.All("OBX").First(obx => obx[3].Value == SummaryCode)[5].Text;
        foreach (var sentence in summary.Replace(". ", ".\n", StringComparison.Ordinal).Split('\n'))
        {
            Console.WriteLine($"  {sentence}");
        }

        Console.WriteLine();
        Console.WriteLine($"The report is {pdfPath}");
    }

    private static void Tell(string subject, string text) => Console.WriteLine($"  {subject,-8} {text}");
}
