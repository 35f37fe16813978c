using System.Text;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;
using static System.FormattableString;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>A folder in which each version appears, whole, as a folder of its own.</summary>
internal sealed class FolderDestination(string root) : Destination(ServiceSettings.FolderPeerName)
{
    public const string WithdrawnSuffix = "-withdrawn";

    /// <summary>The name has no text of a sender's, and its last part keeps it unique after a restore.</summary>
    public override IEnumerable<(DeliveryKind, string, string)> Prepare(VersionDraft draft)
    {
        var version = draft.Version;
        var name = Invariant($"study-{version.StudyId}-version-{version.Number}-{version.Folder[^8..]}");
        return [(DeliveryKind.Files, name, "")];
    }

    public override Task ConnectAsync(Func<Send, Task> exchange, CancellationToken cancellation)
    {
        DataFolder.CreateDirectory(root);
        return exchange((delivery, path) => Task.FromResult(delivery.Basis?.Cause is { } cause
            ? Withdraw(delivery.Identifier, cause)
            : Copy(path, delivery.Identifier)));
    }

    public override Task<string> CheckAsync(CancellationToken cancellation)
    {
        DataFolder.CreateDirectory(root);
        DataFolder.Probe(root);
        return Task.FromResult($"{root} can be written");
    }

    private Receipt Copy(string versionFolder, string name) => Add(
        name, ReportFiles.ForReaders.Select(file => (file, VersionFile.Read(Path.Combine(versionFolder, file)))));

    /// <summary>The notice is for a program that has already taken the report.</summary>
    private Receipt Withdraw(string name, RetractionCause cause)
    {
        var report = name[..^WithdrawnSuffix.Length];
        var notice = Encoding.UTF8.GetBytes($"{report} is withdrawn. {Outgoing.RemarkOn(cause)}.\n");
        var receipt = Add(name, [("withdrawn.txt", notice)]);
        new Incoming(Path.Combine(root, report)).Dispose();
        Disk.FlushDirectory(root);
        return receipt;
    }

    private Receipt Add(string name, IEnumerable<(string Name, byte[] Content)> files)
    {
        var target = Path.Combine(root, name);
        if (!Directory.Exists(target))
        {
            using var partial = new Incoming(Directory.CreateDirectory(Path.Combine(root, $".{name}")).FullName);
            foreach (var file in files)
            {
                DataFolder.Write(Path.Combine(partial.Path, file.Name), file.Content);
            }

            DataFolder.Move(partial.Path, target);
        }
        else
        {
            // A kill may have come between the move and its flush.
            Disk.FlushDirectory(root);
        }

        return new(Outcome.Accepted, target);
    }
}
