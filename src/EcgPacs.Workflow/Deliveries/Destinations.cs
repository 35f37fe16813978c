using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>The destinations of the settings.</summary>
internal sealed class Destinations(ServiceSettings settings)
{
    public IReadOnlyList<Destination> All { get; } =
    [
        .. settings.Archives.Select(archive => DicomDestination.For(archive, settings.Dicom.AeTitle)),
        .. settings.Ehrs.Select(ehr => new EhrDestination(ehr)),
        .. settings.FhirServers.Select(server => new FhirDestination(server)),
        .. settings.ReportFolder is { } path ? [new FolderDestination(path)] : Array.Empty<Destination>(),
    ];
}
