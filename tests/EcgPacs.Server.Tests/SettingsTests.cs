using System.Text;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Server.Tests;

public sealed class SettingsTests : IDisposable
{
    private const string Ehr = """ "Name": "ehr", "Host": "ehr.example", "Port": 2576 """;

    private readonly TemporaryFolder folder = new();
    private readonly string prefix = $"TEST{Guid.NewGuid():N}_";

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_services_workers_have_write_xor_execute() =>
        Assert.True(SettingsReader.Read(null, prefix).ToAnalyzerOptions().WriteXorExecute);

    [Fact]
    public void Listens_on_loopback_with_no_settings()
    {
        var settings = SettingsReader.Read(null, prefix);

        Assert.Equal(
            ("127.0.0.1:11112", "127.0.0.1:2575", "127.0.0.1:8080"),
            (settings.Dicom.Listen, settings.Hl7.Listen, settings.Web.Listen));
        Assert.Equal(Path.GetFullPath("ecgpacs-data/reports"), settings.ReportFolder);
    }

    [Fact]
    public void The_sample_loads_also_with_every_example_in_it_turned_on()
    {
        var sample = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "ecgpacs.sample.json"));

        Assert.Null(Load(sample).Dicom.Tls);
        Assert.NotNull(Load(sample.Replace("// \"", "\"")).Dicom.Tls);
    }

    [Fact]
    public void The_manual_names_every_key()
    {
        var manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "settings.md"));

        Assert.DoesNotContain(
            Keys(typeof(ServiceSettings)), key => !manual.Contains($"{key}`") && !manual.Contains($"`{key}:"));

        static IEnumerable<string> Keys(Type type) => SettingsReader.IsValue(type) ? []
            : type.IsGenericType ? Keys(type.GetGenericArguments()[^1])
            : SettingsReader.KeysOf(type).SelectMany(key => Keys(key.PropertyType).Prepend(key.Name));
    }

    [Fact]
    public void Variables_override_the_file_and_paths_start_at_it()
    {
        Environment.SetEnvironmentVariable($"{prefix}EHRS__0__PORT", "99");

        var settings = Load(
            $$"""{ /* comment */ "datadirectory": "data", "Ehrs": [{ {{Ehr}} }], "Archives": [], "Plugins": {}, }""",
            Encoding.Unicode);

        Assert.Equal(
            (folder["data"], "ehr.example", 99),
            (settings.DataDirectory, settings.Ehrs[0].Host, settings.Ehrs[0].Port));
    }

    [Fact]
    public void Blanks_around_a_value_count_only_in_a_password()
    {
        var settings = Load("""
            { "Orders": { "PatientIdIssuer": "HOSP " },
              "Hl7": { "ProcessingIds": [" P"], "Tls": { "CertificateFile": "a", "password": " b " } } }
            """);

        Assert.Equal(
            ("HOSP", "P", " b "),
            (settings.Orders.PatientIdIssuer, settings.Hl7.ProcessingIds[0], settings.Hl7.Tls?.Password));
    }

    [Theory]
    [InlineData("""{ "Dicom": { "AeTitel": "X" } }""", "Dicom:AeTitel")]
    [InlineData("""{ "Dicom": { "AeTitle": "MORE THAN SIXTEEN" } }""", "Dicom:AeTitle")]
    [InlineData("""{ "Dicom": { "Listen": "11112" } }""", "Dicom:Listen")]
    [InlineData("""{ "Dicom": { "StudyQuietSeconds": "1,5" } }""", "Dicom:StudyQuietSeconds")]
    [InlineData("""{ "Dicom": { "StudyQuietSeconds": "NaN" } }""", "Dicom:StudyQuietSeconds")]
    [InlineData("""{ "Dicom": { "AllowedAddresses": "10.0.0.1" } }""", "Dicom:AllowedAddresses")]
    [InlineData("""{ "Hl7": { "AllowedAddresses": ["ward"] } }""", "Hl7:AllowedAddresses")]
    [InlineData("""{ "Hl7": { "Tls": { "Password": "x" } } }""", "Hl7:Tls:CertificateFile")]
    [InlineData("""{ "Web": { "Listen": "0.0.0.0:80" } }""", "Web:Listen")]
    [InlineData("""{ "Web": { "TrustedProxies": ["proxy"] } }""", "Web:TrustedProxies")]
    [InlineData(
        """{ "Hl7": { "Tls": { "CertificateFile": "a", "AllowedSubjects": ["b"] } } }""", "TrustedCertificatesFile")]
    [InlineData($$"""{ "Ehrs": [{ {{Ehr}}, "Tls": { "AllowedSubjects": ["CN="] } }] }""", "Tls:AllowedSubjects")]
    [InlineData("""{ "ImportFolders": [{ "Name": "lab" }] }""", "ImportFolders:0:Path")]
    [InlineData("""{ "ImportFolders": [{ "Name": "lab", "Path": "." }] }""", "'lab' holds")]
    [InlineData("""{ "Telemetry": { "PrometheusListen": "9464" } }""", "Telemetry:PrometheusListen")]
    [InlineData("""{ "Web": 8080 }""", "Web:")]
    [InlineData("""{ "Orders": { "WhenMissing": 7 } }""", "Orders:WhenMissing")]
    [InlineData("""{ "Storage": { "PostgreSql": "postgres://db" } }""", "Storage:PostgreSql")]
    [InlineData(
        """{ "Archives": [{ "Name": "a", "Host": "h", "AeTitle": "A", "Port": "many" }] }""", "Archives:0:Port")]
    [InlineData("""{ "Archives": [{ "Name": "a", "Host": "h", "Port": 1 }] }""", "Archives:0:AeTitle")]
    [InlineData("""{ "Archives": [{ "Name": "a", "AeTitle": "A", "Port": 1 }] }""", "Archives:0:Host")]
    [InlineData("""{ "Archives": [{ "Name": "a", "DicomWebUrl": "http://h", "Port": 1 }] }""", "0:Port: must be left")]
    [InlineData("""{ "Archives": [{ "Name": "a", "DicomWebUrl": "http://u:p@h" }] }""", "Archives:0:DicomWebUrl")]
    [InlineData("""{ "FhirServers": [{ "Name": "a", "Url": "h/fhir" }] }""", "FhirServers:0:Url")]
    [InlineData("""{ "FhirServers": [{ "Name": "a", "Url": "http://h", "Tls": { "ServerName": "h" } }] }""", "0:Tls")]
    [InlineData(
        """{ "FhirServers": [{ "Name": "a", "Url": "http://h", "Authorization": { "UserName": "u" } }] }""",
        "UserName and Password")]
    [InlineData("""{ "Archives": [{}] }""", "Archives:0:Name")]
    [InlineData($$"""{ "Ehrs": { {{Ehr}} } }""", "Ehrs: must be a list")]
    [InlineData($$"""{ "Ehrs": [{ {{Ehr}}, "Tls": {} }] }""", "Ehrs:0:Tls")]
    [InlineData($$"""{ "Ehrs": [{ {{Ehr}}, "Results": { "Version": "9" } }] }""", "Ehrs:0:Results")]
    [InlineData($$"""{ "Ehrs": [{ {{Ehr}} }, { {{Ehr}} }] }""", "'ehr' is taken")]
    [InlineData("{\n\"Dicom\" {} }", "line 2")]
    [InlineData("[]", "settings.json")]
    public void A_bad_setting_is_named(string json, string name) =>
        Assert.Contains(name, Assert.Throws<InvalidDataException>(() => Load(json)).Message);

    [Theory]
    [InlineData(""" "Authority": "http://login.example", "Groups": { "Viewer": ["a"] } """, "Authority: must be")]
    [InlineData(""" "Authority": "https://login.example", "Groups": { "Nurse": ["a"] } """, "Groups: 'Nurse'")]
    [InlineData(""" "Authority": "https://login.example", "Groups": { "Viewer": [] } """, "Groups: must give")]
    [InlineData(""" "Authority": "https://login.example", "Scopes": "profile" """, "Scopes: must include")]
    public void A_bad_setting_of_single_sign_on_is_named(string json, string problem) =>
        A_bad_setting_is_named($$"""{ "Web": { "SignOn": { "ClientId": "a", {{json}} } } }""", $"Web:SignOn:{problem}");

    private ServiceSettings Load(string json, Encoding? encoding = null)
    {
        File.WriteAllText(folder["settings.json"], json, encoding ?? Encoding.UTF8);
        return SettingsReader.Read(folder["settings.json"], prefix);
    }
}
