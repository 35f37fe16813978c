using System.ComponentModel.DataAnnotations;
using EcgPacs.Formats;
using EcgPacs.Storage.Files;

namespace EcgPacs.Workflow.Settings;

/// <summary>A folder into which a stress system writes its recordings.</summary>
public sealed class ImportFolderSettings
{
    [Required]
    [StringLength(64, ErrorMessage = "may have 64 characters.")]
    public string Name { get; set; } = "";

    [Required]
    public string Path { get; set; } = "";

    /// <summary>The names to take, such as *.xml; all if there are none. Other files are left alone.</summary>
    public IList<string> Patterns { get; set; } = [];

    /// <summary>How long a file must stay unchanged before it is read.</summary>
    [Range(0.0, 86_400)]
    public double SettleSeconds { get; set; } = 5;

    /// <summary>How long one that is unreadable or cut short must stay unchanged before it counts as ended.</summary>
    [Range(0.0, 86_400)]
    public double IncompleteSeconds { get; set; } = 60;

    /// <summary>The unit of the files' values, whatever they state.</summary>
    [RegularExpression("uV|mV|V", ErrorMessage = "must be uV, mV or V.")]
    public string? Unit { get; set; }

    /// <summary>For tables of samples that state no rate.</summary>
    [Range(1.0, 1_000_000)]
    public double? SamplingRateHz { get; set; }

    /// <summary>The only channels to read, and their leads, such as 2=II,3=V5.</summary>
    public string? Channels { get; set; }

    internal ReadOptions ToReadOptions() =>
        new() { Unit = Unit, SamplingRateHz = SamplingRateHz, Channels = ChannelChoice.ParseList(Channels) };

    internal IEnumerable<string> ConflictsWith(ServiceSettings site)
    {
        if (!ChannelChoice.IsList(Channels))
        {
            yield return $"the Channels of '{Name}' {ChannelChoice.ListRule}.";
        }

        var others = site.ImportFolders.Where(other => other != this).ToList();
        var names = others.Select(other => other.Name).Concat(site.Peers.Select(peer => peer.Name));
        if (names.Contains(Name, StringComparer.OrdinalIgnoreCase))
        {
            yield return $"the Name '{Name}' is taken. Each folder and each peer needs its own.";
        }

        // All that lies in it would be moved aside.
        string?[] used = [site.DataDirectory, site.ReportDirectory, .. others.Select(other => other.Path)];
        foreach (var path in used.OfType<string>().Where(path => DataFolder.IsWithin(Path, path)))
        {
            yield return $"'{Name}' holds {path}, which is in use for something else.";
        }
    }
}
