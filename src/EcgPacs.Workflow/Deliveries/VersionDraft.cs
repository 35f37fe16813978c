using EcgPacs.Reports;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>
/// A version whose files are written, and that no row knows of yet. Disposing deletes what was not committed.
/// </summary>
internal sealed class VersionDraft(ReportVersion version, Report report, byte[] pdf, Incoming files) : IDisposable
{
    public ReportVersion Version { get; } = version;

    public Report Report { get; } = report;

    public byte[] Pdf { get; } = pdf;

    public Incoming Files { get; } = files;

    public List<(string Peer, DeliveryKind Kind, string Identifier, string FileName)> Deliveries { get; } = [];

    public string PathOf(string fileName) => Path.Combine(Files.Path, fileName);

    public void Write(string fileName, byte[] content) => VersionFile.WritePacked(PathOf(fileName), content, Pdf);

    public void Dispose() => Files.Dispose();
}
