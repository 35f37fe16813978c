namespace EcgPacs.Storage.Rows;

/// <summary>A test on an order that the report of another study already answers.</summary>
/// <param name="FirstStudyId">Null if retention has removed that study.</param>
internal sealed record SecondTest(long OrderId, long? FirstStudyId, bool IsFirstSigned)
{
    /// <summary>What a person said that it is; null until then.</summary>
    public SecondTestRole? Role { get; init; }
}

/// <summary>Stored by name, so a name must never change.</summary>
internal enum SecondTestRole
{
    /// <summary>The first is retracted when this one is sent.</summary>
    Replaces,

    /// <summary>It is more of the first's recording, and has no report of its own.</summary>
    Continues,

    /// <summary>Both are reported, each under its own number.</summary>
    Beside,
}
