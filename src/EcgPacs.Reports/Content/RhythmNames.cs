using EcgPacs.Sdk;

namespace EcgPacs.Reports;

/// <summary>What a physician calls the kinds of beat and of episode, within a sentence.</summary>
public static class RhythmNames
{
    public static string Of(BeatLabel label) => label switch
    {
        BeatLabel.Normal => "normal",
        BeatLabel.Supraventricular => "supraventricular",
        BeatLabel.Ventricular => "ventricular",
        _ => "unclassified",
    };

    /// <param name="kind">Null for no episode.</param>
    public static string Of(EpisodeKind? kind) => kind switch
    {
        null => "sinus rhythm",
        EpisodeKind.VentricularTachycardia => "ventricular tachycardia",
        EpisodeKind.VentricularRhythm => "slow ventricular rhythm",
        EpisodeKind.VentricularFibrillation => "ventricular fibrillation",
        EpisodeKind.WideComplex => "wide-complex rhythm",
        EpisodeKind.SupraventricularTachycardia => "supraventricular tachycardia",
        EpisodeKind.AtrialFibrillation => "atrial fibrillation",
        EpisodeKind.Bigeminy => "ventricular bigeminy",
        EpisodeKind.Pause => "pause",
        EpisodeKind.AvBlock => "AV block",
        EpisodeKind.Paced => "paced rhythm",
        _ => "episode",
    };
}
