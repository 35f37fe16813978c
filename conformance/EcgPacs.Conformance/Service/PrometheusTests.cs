using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EcgPacs.Server.Hosting;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace EcgPacs.Conformance;

public sealed partial class PrometheusTests : IDisposable
{
    private static readonly string Rules = Path.Combine(Repository.Root, "docs", "prometheus-alerts.yml");

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ServiceProcess service = new();
    private readonly int metricsPort = Daemon.FreePort();
    private readonly int prometheusPort = Daemon.FreePort();

    public PrometheusTests() => service.Settings["Telemetry"] = new { PrometheusListen = Address(metricsPort) };

    [Fact]
    public async Task Promtool_accepts_the_rules() =>
        await Command.OutputOfAsync(Prerequisite.Tool("promtool"), "check", "rules", "--lint-fatal", Rules);

    [Fact]
    public async Task Prometheus_finds_all_that_the_rules_name_and_alerts_on_faults()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var ehr = await ForeignEhr.StartAsync();
        service.Settings["Ehrs"] = new[] { ehr.Settings };
        await service.StartAsync();
        using var prometheus = StartPrometheus();

        var selectors = Selector().Matches(File.ReadAllText(Rules)).Select(match => match.Value).ToList();
        Assert.NotEmpty(selectors);
        foreach (var selector in selectors)
        {
            await WaitForAsync(selector);
        }

        await ForeignEhr.SendAsync(service.Hl7Port, service.Write("order.hl7", ForeignEhr.Order("ID4711", "ID4711")));
        await service.StoreAsync(SmallStudies.Write(service.Folder, "ID4711"));
        await WaitForAsync("""ecgpacs_delivery_attempts_total{peer="ehr",outcome="accepted"} == 1""");
        await WaitForAsync("ecgpacs_analysis_duration_seconds_count == 1");
        Assert.Empty(await QueryAsync("""ALERTS{alertname!="EcgPacsDiskNearlyFull"}"""));

        ehr.Kill();
        await WithdrawAsync();
        await ForeignEhr.SendAsync(service.Hl7Port, service.Write("junk.hl7", "Hello"));
        await WaitForAsync("""ALERTS{alertname="EcgPacsRetractionOutstanding",peer="ehr"}""");
        await WaitForAsync("""ALERTS{alertname="EcgPacsPeerFailing",peer="ehr",outcome="unavailable"}""");
        await WaitForAsync("""ALERTS{alertname="EcgPacsInputTurnedAway",protocol="hl7",alertstate="firing"}""");
        Assert.DoesNotMatch(
            "Sample|Alex|ID4711|PLACER1|FILLER1",
            await http.GetStringAsync($"http://{Address(metricsPort)}/metrics", cancellation));

        await ehr.RestartAsync();
        await WaitForAsync("""ecgpacs_delivery_retractions{peer="ehr"} == 0""");
        service.Write("data/keys/key-broken.xml", "Not a key");
        await WaitForAsync("""ALERTS{alertname="EcgPacsUnhealthy"}""");
        Assert.Equal(0, await service.Daemon.StopAsync());
        await WaitForAsync("""ALERTS{alertname="EcgPacsDown"}""");

        Task WaitForAsync(string query) =>
            prometheus.WaitAsync(query, async () => (await QueryAsync(query)).Count > 0);
    }

    [Fact]
    public async Task The_port_has_nothing_but_the_metrics_and_no_other_port_has_them()
    {
        var cancellation = TestContext.Current.CancellationToken;
        await service.StartAsync();

        foreach (var path in new[] { "/", "/api/studies", "/healthz", "/assets/console.css" })
        {
            using var answer = await http.GetAsync($"http://{Address(metricsPort)}{path}", cancellation);
            Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
        }

        using var console = await http.GetAsync($"http://{Address(service.WebPort)}/metrics", cancellation);
        Assert.DoesNotContain("ecgpacs_", await console.Content.ReadAsStringAsync(cancellation));
        Assert.Contains("ecgpacs_", await http.GetStringAsync($"http://{Address(metricsPort)}/metrics", cancellation));
    }

    [Fact]
    public async Task A_port_in_use_ends_the_start_and_names_the_setting()
    {
        using var other = new TcpListener(IPAddress.Loopback, metricsPort);
        other.Start();
        service.SaveSettings();

        var run = await service.RunAsync("serve");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains($"Telemetry:PrometheusListen: cannot listen on {Address(metricsPort)}", run.Error);
    }

    public void Dispose()
    {
        service.Dispose();
        http.Dispose();
    }

    private static string Address(int port) => string.Create(CultureInfo.InvariantCulture, $"127.0.0.1:{port}");

    private Daemon StartPrometheus()
    {
        var settings = service.Write("prometheus.yml", $$"""
            global: { scrape_interval: 1s, evaluation_interval: 1s }
            rule_files: ["{{Rules}}"]
            scrape_configs:
              - job_name: ecgpacs
                static_configs: [{ targets: ["{{Address(metricsPort)}}"] }]
            """);
        var prometheus = new Daemon(
            Prerequisite.Tool("prometheus"),
            $"--config.file={settings}",
            $"--storage.tsdb.path={service.Folder["prometheus"]}",
            $"--web.listen-address={Address(prometheusPort)}");
        prometheus.Restart();
        return prometheus;
    }

    private async Task<JsonArray> QueryAsync(string query)
    {
        var answer = await http.GetStringAsync(
            $"http://{Address(prometheusPort)}/api/v1/query?query={Uri.EscapeDataString(query)}");
        return JsonNode.Parse(answer)!["data"]!["result"]!.AsArray();
    }

    private async Task WithdrawAsync()
    {
        await service.WaitAsync(
            "the delivery", records => records.Deliveries.AnyAsync(one => one.State == DeliveryState.Delivered));
        await using var parts = Service
            .AddParts(new ServiceCollection(), SettingsReader.Read(service.SettingsFile, "NO_VARIABLES_"))
            .BuildServiceProvider();
        var study = await service.ReadAsync(records => records.Studies.SingleAsync());
        var seen = new SeenStudy(study.Id, study.Revision, "nurse");
        await parts.GetRequiredService<ReportActions>().WithdrawAsync(seen, "Sample reason");
    }

    /// <summary>A metric's name, with the labels that a rule asks of it.</summary>
    [GeneratedRegex(@"\b(ecgpacs_\w+|up(?=\{))(\{[^}]*\})?")]
    private static partial Regex Selector();
}
