using EcgPacs.Sdk;

namespace EcgPacs.Studies;

/// <summary>Who a study or an order is about. Null means that the source did not say.</summary>
public sealed record Patient
{
    public string? Id { get; init; }

    /// <summary>The authority that assigned <see cref="Id"/>.</summary>
    public string? Issuer { get; init; }

    /// <summary>The name in DICOM's form: family^given^middle^prefix^suffix.</summary>
    public string? Name { get; init; }

    public DateOnly? BirthDate { get; init; }

    public Sex? Sex { get; init; }
}
