using System.Text;
using EcgPacs.Dicom;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Imports;
using EcgPacs.Workflow.Upkeep;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace EcgPacs.Server.Tests;

/// <summary>The files of an import folder: when they are whole, and where they end.</summary>
public sealed class ImportFolderTests : ImportSite
{
    private const string Aside = "imported/2026-03-01";

    [Fact]
    public async Task A_file_is_kept_and_moved_aside_once_it_rests_and_temporary_names_are_left()
    {
        string[] temporary = [".test.xml", "test.xml.PART", "test.xml.tmp", "~test.xml"];
        Array.ForEach([.. temporary, "room 1/test.xml"], name => Drop(name, Export(name[^4..])));

        await ImportAsync(seconds: 4);
        Assert.Empty(await AllAsync<StoredStudy>());
        await ImportAsync(seconds: 1);

        Assert.Equal([temporary[0], $"{Aside}/room 1/test.xml", .. temporary[1..]], Listed);
        var import = await ReadAsync(records => records.Imports.Include(import => import.Files).SingleAsync());
        Assert.Equal(Export(".xml"), File.ReadAllText(Get<DataFolder>()[import.Folder!, import.Files[0].Hash]));
        var study = await AnalysedAsync();
        Assert.Equal(5 * 199, study.Recording.Segments[0].Microvolts(0)[199], 0.1);
        Assert.Equal(171, study.DeviceValues?.MaxBeatsPerMinute);
    }

    [Fact]
    public async Task A_writer_that_pauses_or_holds_a_lock_loses_nothing()
    {
        Drop("test.xml", Export()[..3000]);
        await ImportAsync();
        Assert.Equal(("test.xml", "test.xml"), (Assert.Single(await ProblemsAsync()).Path, Listed.Single()));

        using (var writer = new FileStream(PathOf("test.xml"), FileMode.Append, FileAccess.Write, FileShare.None))
        {
            writer.Write(Encoding.UTF8.GetBytes(Export()[3000..]));
            writer.Flush();
            await ImportAsync(seconds: 61);
            Assert.StartsWith("test.xml cannot be taken", (await AllAsync<PeerStatus>()).Single().Failure);
        }

        await ImportAsync();

        Assert.Equal(($"{Aside}/test.xml", null), (Listed.Single(), (await AllAsync<PeerStatus>()).Single().Failure));
        Assert.DoesNotContain(await ProblemsAsync(), problem => problem.StudyId is null);
    }

    [Fact]
    public async Task A_table_shows_no_end_so_its_writer_may_pause_as_long_as_that_of_a_cut_file()
    {
        var rows = string.Concat(Enumerable.Range(0, 400).Select(index => $"{index % 200 * 5}\n"));
        Drop("test.csv", $"Sampling rate: 200 Hz\nII (uV)\n{rows}");
        await ImportAsync(seconds: 30);
        Assert.Equal(["test.csv"], Listed);

        File.AppendAllText(PathOf("test.csv"), rows);
        await ImportAsync(seconds: 61);

        Assert.Equal([$"{Aside}/test.csv"], Listed);
        Assert.Single(await AllAsync<StoredStudy>());
    }

    [Fact]
    public async Task What_cannot_be_read_stays_in_sight_although_the_next_test_takes_its_name()
    {
        Drop("test.xml", Export("P2", "A2")[..3000]);
        Drop("empty.xml", "");
        await ImportAsync();
        Drop("test.xml", Export("P1", "A1"));
        await ImportAsync(seconds: 61);

        var problems = (await ProblemsAsync()).Where(problem => problem.StudyId is null).ToList();
        Assert.Equal(["empty.xml", "test.xml"], problems.Select(problem => problem.Path));
        Assert.Equal("The file is empty.", problems[0].Problem);
        Assert.Equal([$"{Aside}/test.xml", "unreadable/2026-03-01/empty.xml"], Listed);

        await Get<ImportActions>().DismissAsync(problems[0].Id, "nurse");
        Assert.DoesNotContain(problems[0], await ProblemsAsync());
    }

    [Fact]
    public async Task A_record_waits_for_its_files_and_one_that_stays_cut_is_taken_with_its_warning()
    {
        Drop("rec.dat", Samples16(2000)[..1000]);
        await ImportAsync();
        Drop("rec.hea", Header("rec"));
        Drop("rec.dat", Samples16(2000)[..3000]);
        Drop("rec.atr", [0, 1, 2, 3]);
        await ImportAsync();
        Assert.Empty(await AllAsync<StoredStudy>());

        await ImportAsync(seconds: 60);

        Assert.Equal([$"{Aside}/rec.atr", $"{Aside}/rec.dat", $"{Aside}/rec.hea"], Listed);
        var problem = Assert.Single(await ProblemsAsync());
        Assert.Equal(("rec.hea", "The study names no patient ID."), (problem.Path, problem.Problem));
        var held = Assert.Single(await AllAsync<StoredStudy>());
        await Get<Workflow.Patients.PatientActions>()
            .AssignPatientAsync(new(held.Id, held.Revision, "nurse"), new() { Id = "P1" }, "Asked");
        var study = await AnalysedAsync();
        Assert.Equal(2.5, study.Recording.MissingEndSeconds, 3);
        Assert.Contains(study.Warnings, warning => warning.Contains("when the file was written"));
    }

    [Fact]
    public async Task Segments_are_one_record_though_its_header_comes_last_or_a_kill_leaves_some_behind()
    {
        foreach (var segment in new[] { "rec_1", "rec_2" })
        {
            Drop($"{segment}.hea", Header(segment));
            Drop($"{segment}.dat", Samples16(2000));
            await ImportAsync();
        }

        Drop("rec.hea", "rec/2 1 200 4000\nrec_1 2000\nrec_2 2000\n");
        await ImportAsync();
        Assert.All(Listed, path => Assert.StartsWith(Aside, path));

        string[] left = ["rec_1.dat", "rec_2.hea", "rec_2.dat"];
        Array.ForEach(left, name => File.Move(PathOf($"{Aside}/{name}"), PathOf(name)));
        Watch = null;
        await ImportAsync(seconds: 61);

        Assert.All(Listed, path => Assert.StartsWith(Aside, path));
        Assert.Equal(ImportState.Taken, Assert.Single(await AllAsync<Import>()).State);
    }

    [Fact]
    public async Task A_repeat_is_a_duplicate_under_any_name_and_in_any_encoding()
    {
        foreach (var (name, encoding) in new[] { ("a", Encoding.UTF8), ("a", Encoding.UTF8), ("b", Encoding.Unicode) })
        {
            Drop($"{name}.xml", [.. encoding.Preamble, .. encoding.GetBytes(Export())]);
            await ImportAsync();
        }

        Assert.Single(await AllAsync<StoredObject>());
        Assert.Equal([$"{Aside} (2)/a.xml", $"{Aside}/a.xml", $"{Aside}/b.xml"], Listed);
    }

    [Fact]
    public async Task Two_nodes_store_each_file_once()
    {
        Lab.SettleSeconds = 0;
        Array.ForEach([1, 2, 3], number => Drop($"{number}.xml", Export($"P{number}")));
        Drop("4.dcm", new DicomFile(Samples.Ecg(patientId: "P4")).ToBytes());
        await using var node = NewNode();
        var other = ActivatorUtilities.CreateInstance<FolderWatch>(node, Lab);

        var beside = Task.Run(() => other.SweepAsync(Cancellation), Cancellation);
        await Task.WhenAll(beside, Watch.SweepAsync(Cancellation));

        Assert.Equal((4, 4), ((await AllAsync<StoredObject>()).Count, (await AllAsync<Import>()).Count));
        Assert.Equal(4, Listed.Count(path => path.StartsWith(Aside, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_folder_that_is_absent_or_cannot_be_changed_is_told_of_and_gives_no_second_study()
    {
        Lab.Path = PathOf("share");
        await ImportAsync();
        Assert.Contains("is not there", (await AllAsync<PeerStatus>()).Single().Failure);

        // A file in the place of the folder stops even a privileged user.
        Lab.Patterns = ["*.XML"];
        Drop("share/imported", "in the way");
        Drop("share/test.xml", Export());
        await ImportAsync();
        Assert.Contains("cannot be moved aside", (await AllAsync<PeerStatus>()).Single().Failure);

        await WorkAsync();
        Settings.Retention.StudyDays = 1;
        Clock.Advance(TimeSpan.FromDays(2));
        await Get<Retention>().SweepAsync(Cancellation);
        Assert.Empty(Directory.GetFiles(Get<DataFolder>()[DataFolder.Imports], "*", SearchOption.AllDirectories));

        Watch = null;
        File.Delete(PathOf("share/imported"));
        await ImportAsync();
        Assert.Equal(["share/imported/2026-03-03/test.xml"], Listed);
        Assert.Empty(await AllAsync<StoredStudy>());
    }

    private static string Header(string name) => $"{name} 1 200 2000\n{name}.dat 16 200 16 0 0 0 0 V5\n";

    private static byte[] Samples16(int count) =>
        [.. Enumerable.Range(0, count).SelectMany(index => new byte[] { (byte)(index % 200), 0 })];
}
