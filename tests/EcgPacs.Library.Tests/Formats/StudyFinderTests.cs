using EcgPacs.Dicom;
using static EcgPacs.Formats.Tests.SampleFiles;

namespace EcgPacs.Formats.Tests;

public class StudyFinderTests : StudyFixture
{
    private const string Table = "time,II\n0,1\n0.002,2\n";

    [Fact]
    public void Groups_objects_by_study_and_never_puts_two_patients_together()
    {
        string Object(DicomDataset changes) => Save(Ecg(0, Group(0, 10, "II")).With(changes));
        string[] together =
        [
            Object([]),
            Object(new() { { Tags.PatientBirthDate, "19600101" }, { Tags.PatientName, "Sample^A" } }),
        ];
        Object(new() { { Tags.PatientBirthDate, "19700101" } });
        Object(new() { { Tags.PatientID, "P2" } });
        Object(new() { { Tags.StudyInstanceUID, "../../x" } });
        Object(new() { { Tags.StudyInstanceUID } });
        Object(new() { { Tags.StudyInstanceUID } });

        var found = StudyFinder.Find([Folder.Path, together[0]]);

        Assert.Equal(
            ["1.2.3", "1.2.3-2", "1.2.3-3", "object5", "object6", "object7"],
            found.Studies.Select(study => study.Name));
        Assert.Equal(together, found.Studies[0].Paths);
        Assert.Empty(found.Problems);
    }

    [Fact]
    public void Passes_over_companions_notes_and_our_own_reports()
    {
        var header = Save("r.hea", "r 1\nr.dat 16");
        var samples = Save("r.dat", Bytes(8, 5, 3, 1, 4));
        Save("r.atr", [1, 0, 200]);
        Save("README.txt", "Recorded in 2024");
        Save("out/beats.csv", "time_s,label,qrs_onset_s,qrs_offset_s\n0.5,N,0.45,0.55\n");
        Save(new DicomDataset { { Tags.SOPClassUID, SopClasses.EncapsulatedPdf }, { Tags.Manufacturer, "EcgPacs" } });

        Assert.All<string[]>([[Folder.Path], [samples, header, Folder["r.atr"]], [Folder["r"]]], inputs =>
        {
            var found = StudyFinder.Find(inputs);
            Assert.Equal([header], Assert.Single(found.Studies).Paths);
            Assert.Empty(found.Problems);
        });
    }

    [Fact]
    public void A_search_says_what_it_passed_over_and_reports_a_foreign_ecg()
    {
        Save("r.hea", "r 1\nsamples.dat 16");
        Save("samples.dat", Bytes(1, 2));
        string[] others = [Save(".old.csv", Table), Save("a.csv", "1,2\n3,1\n"), Save("b.pdf", "%PDF-1.4\n1 0\n")];
        var foreign = Save("c.xml", "<RestingECG></RestingECG>");

        var found = StudyFinder.Find([Folder.Path]);

        Assert.Equal(others, found.PassedOver.Select(file => file.Path));
        Assert.Equal(["hidden", "no hea", "no kno"], found.PassedOver.Select(file => file.Cause[..6]));
        Assert.Equal(foreign, Assert.Single(found.Problems).Path);
    }

    [Fact]
    public void A_table_that_is_named_is_not_taken_for_the_record_beside_it()
    {
        Save("r.hea", "r 1\nr.dat 16");
        var table = Save("r.csv", "0.1,0.2\n0.3,0.1\n");

        Assert.Equal([table], Assert.Single(StudyFinder.Find([table]).Studies).Paths);
    }

    [Fact]
    public void Reports_each_bad_input_and_still_finds_the_others()
    {
        Directory.CreateDirectory(Folder["empty"]);
        Save("in/cut.dcm", new DicomFile(Ecg(0, Group(0, 100, "II"))).ToBytes()[..^50]);
        Save("in/good.csv", Table);

        var found = StudyFinder.Find([Folder["absent"], Save("junk", [0, 1, 2]), Folder["empty"], "", Folder["in"]]);

        Assert.Equal("good", Assert.Single(found.Studies).Name);
        Assert.Collection(
            found.Problems.Select(problem => problem.Cause),
            cause => Assert.Contains("no such file", cause),
            cause => Assert.Contains("not DICOM", cause),
            cause => Assert.Contains("holds no recording", cause),
            cause => Assert.Contains("no such file", cause),
            cause => Assert.Contains("cut short", cause));
    }

    [Fact]
    public void Names_are_safe_on_any_system_and_differ_in_more_than_case()
    {
        var names = new FolderNames();

        Assert.Equal(
            ["Test", "TEST-2", "_con", "_NUL.x", "a_b_c", "study", "end"],
            new[] { "Test", "TEST", "con", "NUL.x", "a:b\\c", "..", "end. " }.Select(names.Take));
    }
}
