using System.Runtime.CompilerServices;
using EcgPacs.Formats;
using EcgPacs.Sdk;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow;
using Microsoft.Extensions.Caching.Memory;

namespace EcgPacs.Server.Web.Studies;

/// <summary>What was read lately of the files of versions, which never change.</summary>
internal sealed class StudyCache(DataFolder folder) : IDisposable
{
    /// <summary>Room for the longest recording that can be read, or for twenty ordinary ones.</summary>
    private const long MaxSamples = RecordingLimits.MaxSamples;

    private const int MaxResults = 32;
    private static readonly TimeSpan KeepFor = TimeSpan.FromMinutes(5);

    private readonly MemoryCache results = new(new MemoryCacheOptions { SizeLimit = MaxResults });
    private readonly MemoryCache recordings = new(new MemoryCacheOptions { SizeLimit = MaxSamples });
    private readonly SemaphoreSlim reading = new(1);

    /// <summary>That of the version last asked for, for as long as its recording is kept.</summary>
    private readonly ConditionalWeakTable<Recording, ComplexReader> complexes = [];

    public StudyResult ResultOf(ReportVersion version) => results.GetOrCreate(version.Folder, entry =>
    {
        entry.Size = 1;
        entry.SlidingExpiration = KeepFor;
        return ReportFiles.ReadAnalysis(folder, version);
    })!;

    /// <summary>From the very objects that the version analysed, so that its beats and times fit.</summary>
    public async Task<Recording> RecordingOfAsync(StoredStudy study, ReportVersion version)
    {
        // An edit makes a new version of the same files, which need not be read again.
        var files = ResultOf(version).Header.Sources.Select(source => folder[study.Folder, source.FileName]).ToList();
        var key = string.Join('\n', files);
        if (recordings.Get<Recording>(key) is { } known)
        {
            return known;
        }

        await reading.WaitAsync();
        try
        {
            return recordings.GetOrCreate(key, entry =>
            {
                var recording = StudyReader.Read(files, new() { IsOnePatient = true }).Recording;
                entry.Size = recording.Segments.Sum(segment => (long)segment.SampleCount) * recording.Leads.Count;
                entry.SlidingExpiration = KeepFor;
                return recording;
            })!;
        }
        catch (UnreadableStudyException error)
        {
            throw new RefusedException($"The recording cannot be read. {error.Cause}");
        }
        finally
        {
            reading.Release();
        }
    }

    public async Task<ComplexReader> ComplexesOfAsync(StoredStudy study, ReportVersion version)
    {
        var recording = await RecordingOfAsync(study, version);
        var result = ResultOf(version);
        if (!complexes.TryGetValue(recording, out var reader) || !ReferenceEquals(reader.Result, result))
        {
            reader = new(recording, result);
            complexes.AddOrUpdate(recording, reader);
        }

        return reader;
    }

    public void Dispose()
    {
        results.Dispose();
        recordings.Dispose();
        reading.Dispose();
    }
}
