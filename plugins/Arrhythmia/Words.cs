using System.Text.Json;
using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Plugins.Arrhythmia;

/// <summary>How kinds, counts and lengths are written.</summary>
internal static class Words
{
    /// <summary>The kind's name in result.json, such as "av-block".</summary>
    public static string Id(EpisodeKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    /// <summary>The kind's name within a sentence.</summary>
    public static string Name(EpisodeKind kind) => kind switch
    {
        EpisodeKind.VentricularRhythm => "slow ventricular rhythm",
        EpisodeKind.VentricularFibrillation => "ventricular fibrillation or flutter",
        EpisodeKind.WideComplex => "wide-complex rhythm",
        EpisodeKind.Bigeminy => "ventricular bigeminy",
        EpisodeKind.AvBlock => "AV block",
        EpisodeKind.Paced => "ventricular pacing",
        _ => Id(kind).Replace('-', ' '),
    };

    public static string Title(EpisodeKind kind) => Capitalised(Name(kind));

    public static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : Invariant($"{count} {noun}s");
}
