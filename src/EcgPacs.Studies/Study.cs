using EcgPacs.Sdk;

namespace EcgPacs.Studies;

/// <summary>All that the files of one study hold.</summary>
public sealed record Study(StudyHeader Header, Recording Recording, ClinicalData Clinical)
{
    /// <summary>What was odd about the files, as sentences for the reader of the report.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether nothing in the files would show that they are cut short.</summary>
    public bool StatesNoLength { get; init; }

    /// <summary>Null if the files hold none.</summary>
    public DeviceValues? DeviceValues { get; init; }
}
