using System.Text.Json.Nodes;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>The changes by hand in result.json.</summary>
internal static class EditsJson
{
    public static JsonArray Of(StudyResult result) => [.. result.Rhythm.Edits.Select(edit =>
    {
        var entry = Values(edit);
        entry["text"] = Wording.Sentence(HandChanges.Describe(edit, result));
        return entry;
    })];

    private static JsonObject Values(HandEdit edit) => edit switch
    {
        { Beat: { } beat } => new()
        {
            ["kind"] = beat.IsForFamily ? "family" : "beat",
            ["timeSeconds"] = beat.TimeSeconds,
            ["label"] = ResultJson.Name(beat.Label),
        },
        { Episode: { } episode } => new()
        {
            ["kind"] = "episode",
            ["startSeconds"] = episode.StartSeconds,
            ["endSeconds"] = episode.EndSeconds,
            ["was"] = ResultJson.Name(episode.Kind),
            ["is"] = ResultJson.Name(episode.NewKind),
        },
        { Artefact: { } artefact } => new()
        {
            ["kind"] = "artefact",
            ["startSeconds"] = artefact.StartSeconds,
            ["endSeconds"] = artefact.EndSeconds,
        },
        _ => new()
        {
            ["kind"] = "points",
            ["isoelectricMs"] = edit.Points?.IsoelectricMs,
            ["jMs"] = edit.Points?.JMs,
            ["stAfterJMs"] = edit.Points?.StAfterJMs,
        },
    };
}
