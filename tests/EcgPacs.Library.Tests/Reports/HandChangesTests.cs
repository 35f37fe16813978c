using EcgPacs.Dicom;
using EcgPacs.Sdk;

namespace EcgPacs.Reports.Tests;

public sealed class HandChangesTests
{
    [Fact]
    public void Every_report_says_what_was_changed_by_hand()
    {
        var report = With(
            new() { Points = new() { JMs = 52, StAfterJMs = 60 } },
            new() { Episode = new(EpisodeKind.VentricularTachycardia, 5, 9, EpisodeKind.WideComplex) },
            new() { Artefact = new(10, 12.5) });

        var json = Reading.Json(report);
        string[] texts =
        [
            Reading.Pages(report)[0].Words(),
            string.Join(' ', Reading.Sr(report).All("55112-7").Select(item => item.GetString(Tags.TextValue))),
            Reading.Oru(report).Obx("55112-7").ToString()!,
            json["warnings"]!.ToJsonString(),
        ];
        Assert.All(texts, text =>
        {
            Assert.Contains("Changed by hand: J point 52 ms after the QRS centre", text);
            Assert.Contains("relabelled as wide-complex rhythm; 2.5 s from", text);
        });
        Assert.Equal(
            ["points", "episode", "artefact"], json["changedByHand"]!.AsArray().Select(one => (string?)one!["kind"]));
    }

    [Fact]
    public void Many_changes_of_one_sort_are_counted_and_the_json_lists_each()
    {
        var report = With(
            [.. Enumerable.Range(1, 40).Select(time => new HandEdit { Beat = new(time, BeatLabel.Normal) })]);

        Assert.Equal("Changed by hand: 40 beats relabelled as normal.", HandChanges.Sentence(report.Result));
        Assert.Equal(40, Reading.Json(report)["changedByHand"]!.AsArray().Count);
        Assert.Null(HandChanges.Sentence(Sample.Result));
    }

    [Fact]
    public void An_artefact_names_the_episode_that_it_took_away()
    {
        var result = With(new HandEdit { Artefact = new(10, 12.5) }).Result;
        var rhythm = result.Rhythm with { KindsUnderArtefacts = [EpisodeKind.VentricularTachycardia] };

        Assert.EndsWith(
            "had been read as ventricular tachycardia.", HandChanges.Sentence(result with { Rhythm = rhythm }));
    }

    private static Report With(params HandEdit[] edits) =>
        Sample.Report with { Result = Sample.Result with { Rhythm = Sample.Result.Rhythm with { Edits = edits } } };
}
