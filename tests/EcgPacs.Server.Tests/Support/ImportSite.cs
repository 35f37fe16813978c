using EcgPacs.Dicom;
using EcgPacs.Formats;
using EcgPacs.Server.Web.Operation;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Workflow.Imports;
using EcgPacs.Workflow.Settings;
using Microsoft.Extensions.DependencyInjection;

namespace EcgPacs.Server.Tests;

/// <summary>A site with an import folder. Its exports are of 1 March 2026, the day of the site's clock.</summary>
public abstract class ImportSite : Site
{
    private static readonly string Sawtooth = string.Join(',', Enumerable.Range(0, 2000).Select(index => index % 200));

    private readonly TemporaryFolder share = new();

    internal ImportFolderSettings Lab => field ??= new() { Name = "lab", Path = share.Path };

    /// <summary>Setting it to null is a restart: what the watch remembers is gone.</summary>
    [System.Diagnostics.CodeAnalysis.AllowNull]
    internal FolderWatch Watch
    {
        get => field ??= ActivatorUtilities.CreateInstance<FolderWatch>(Get<IServiceProvider>(), Lab);
        set;
    }

    /// <summary>All files in the import folder, by their paths in it.</summary>
    internal IEnumerable<string> Listed => Directory.GetFiles(share.Path, "*", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(share.Path, path).Replace('\\', '/')).Order(StringComparer.Ordinal);

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        share.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A CardioSoft export with ten seconds of one lead.</summary>
    internal static string Export(string patientId = "P1", string number = "") => $"""
        <?xml version="1.0"?>
        <CardiologyXML>
          <ObservationDateTime>
            <Hour>9</Hour><Minute>30</Minute><Second>0</Second><Day>1</Day><Month>3</Month><Year>2026</Year>
          </ObservationDateTime>
          <PatientInfo><PID>{patientId}</PID></PatientInfo>
          <PatientVisit><OrderNumber>{number}</OrderNumber></PatientVisit>
          <ExerciseMeasurements><MaxHeartRate units="BPM">171</MaxHeartRate></ExerciseMeasurements>
          <StripData>
            <NumberOfLeads>1</NumberOfLeads>
            <SampleRate units="Hz">200</SampleRate><Resolution units="uVperLsb">5</Resolution>
            <Strip Idx="0">
              <Time><Minute>0</Minute><Second>10</Second></Time>
              <WaveformData lead="V5">{Sawtooth}</WaveformData>
            </Strip>
          </StripData>
        </CardiologyXML>
        """;

    /// <summary>An order for a time on the exports' day or another.</summary>
    internal static string OrderOn(
        string day, string placer = "O1", string accession = "A1", string patientId = "P1") =>
        Samples.Order("NW", Samples.Pid(patientId), placer, accession, $"TQ1|||||||{day}0900");

    /// <summary>A device's PDF, in a study of its own.</summary>
    internal static DicomDataset DevicePdf(string accession = "A1", string patientId = "P1")
    {
        var pdf = Samples.Ecg(9, patientId, "1.2.9", accession).With(Tags.SOPClassUID, SopClasses.EncapsulatedPdf)
            .With(Tags.StudyDate, "20260301").With(Tags.StudyID, "S9");
        pdf.Remove(Tags.WaveformSequence);
        pdf.Add(Tags.EncapsulatedDocument, "%PDF-1.4\n"u8.ToArray());
        return pdf;
    }

    internal string PathOf(string name) => Path.Combine(share.Path, name);

    internal void Drop(string name, string text) => Drop(name, System.Text.Encoding.UTF8.GetBytes(text));

    internal void Drop(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllBytes(PathOf(name), bytes);
    }

    /// <summary>Lets the watch see the folder now, and again after a while in which nothing changes.</summary>
    internal async Task ImportAsync(double seconds = 6)
    {
        await Watch.SweepAsync(Cancellation);
        Clock.Advance(TimeSpan.FromSeconds(seconds));
        await Watch.SweepAsync(Cancellation);
    }

    internal async Task<IEnumerable<ImportRow>> ProblemsAsync() =>
        (await new ImportProblems(Get<Database>(), Get<DataFolder>()).ListAsync(before: null)).Items;

    /// <summary>What the analysis gets to read.</summary>
    internal async Task<Studies.Study> AnalysedAsync()
    {
        await AnalyseAsync();
        return StudyReader.Read(Requests[^1].Files, Requests[^1].ReadOptions);
    }
}
