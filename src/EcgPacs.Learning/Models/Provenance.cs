namespace EcgPacs.Learning;

/// <summary>What a model was trained on. It names no patient.</summary>
public sealed record Provenance
{
    /// <summary>The name of the cohort's file, without its folder.</summary>
    public required string Cohort { get; init; }

    /// <summary>The SHA-256 of that file, in hexadecimal.</summary>
    public required string Sha256 { get; init; }

    /// <summary>The column that held the outcome.</summary>
    public required string Label { get; init; }

    /// <summary>The number of rows with a label.</summary>
    public required int Patients { get; init; }

    /// <summary>How many of them had the outcome.</summary>
    public required int Positives { get; init; }

    /// <summary>The number of features that the terms were chosen from.</summary>
    public required int Candidates { get; init; }

    /// <summary>How the terms were chosen and weighted, in words.</summary>
    public required string Procedure { get; init; }

    /// <summary>The name of the preset; null if there was none.</summary>
    public string? Preset { get; init; }

    /// <summary>The seed that drew the folds.</summary>
    public required int Seed { get; init; }

    /// <summary>Sentences on the rows and columns that were left out or filled in.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
