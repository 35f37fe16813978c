using System.ComponentModel.DataAnnotations;
using System.Net;

namespace EcgPacs.Workflow.Settings;

public sealed class TelemetrySettings : IValidatableObject
{
    /// <summary>
    /// Where metrics go by OTLP over HTTP, such as http://collector:4318/v1/metrics; nowhere if null.
    /// </summary>
    [Url(ErrorMessage = "must be an http or https address.")]
    public string? OtlpEndpoint { get; set; }

    [Range(1, 3600)]
    public int IntervalSeconds { get; set; } = 60;

    /// <summary>The IP address and port at which Prometheus reads /metrics; none if null.</summary>
    public string? PrometheusListen { get; set; }

    internal bool HasReader => OtlpEndpoint is not null || PrometheusListen is not null;

    internal IPEndPoint? PrometheusEndPoint =>
        PrometheusListen is null ? null : PortSettings.ParseEndPoint(PrometheusListen);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (PrometheusListen is not null && PrometheusEndPoint is null)
        {
            yield return new(
                $"'{PrometheusListen}' is not an IP address and a port, such as 127.0.0.1:9464.",
                [nameof(PrometheusListen)]);
        }
    }
}
