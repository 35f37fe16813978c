using System.Net;
using System.Runtime.CompilerServices;
using EcgPacs.Dicom;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Network;
using Microsoft.AspNetCore.WebUtilities;
using static System.FormattableString;

namespace EcgPacs.Workflow.Intake;

/// <summary>Reads an archive by QIDO-RS and WADO-RS (DICOM PS3.18 sections 10.6 and 10.4).</summary>
/// <param name="source">Names the archive in the audit trail.</param>
internal sealed class DicomWebReader(WebSession session, ObjectIntake objects, string source, long maxObjectBytes)
    : IArchiveReader
{
    private const int PageSize = 100;
    private const int MaxAnswers = 5_000;
    private const int MaxParts = 20_000;
    private const int BufferBytes = 64 * 1024;
    private const string ObjectsType = "multipart/related; type=\"application/dicom\"; transfer-syntax=*";

    /// <summary>Cancel, with which an archive ends a C-FIND at its limit.</summary>
    private static readonly DicomStatus Cut = new(0xFE00, "It has more answers than it gives.");

    private static readonly Level[] Levels =
    [
        new("STUDY", "studies", Tags.StudyInstanceUID, Tags.NumberOfStudyRelatedSeries),
        new("SERIES", "series", Tags.SeriesInstanceUID, Tags.NumberOfSeriesRelatedInstances),
        new("IMAGE", "instances", Tags.SOPInstanceUID, default),
    ];

    public string Advice => "It sent another object.";

    /// <summary>Orthanc, for one, ends a list at its limit as if it were whole.</summary>
    public bool HidesLimits => true;

    /// <summary>The parts of a study are listed whole and chosen here, so that their count can be checked.</summary>
    public async Task<FindResult> FindAsync(DicomDataset query, CancellationToken cancellation)
    {
        if (LevelsOf(query) is not [.. var above, var parent, _])
        {
            return await ListAsync(query, cancellation);
        }

        var modality = query.GetString(Tags.Modality);
        var unfiltered = new DicomDataset { Tags.Modality };
        unfiltered.CopyFrom(query, query.Select(key => key.Tag).Where(tag => tag != Tags.Modality));
        var parts = await ListAsync(unfiltered, cancellation);

        var ofParent = new DicomDataset { { Tags.QueryRetrieveLevel, parent.Name }, parent.PartCount };
        ofParent.CopyFrom(query, above.Append(parent).Select(level => level.Key));
        var parents = parts.Answers.Count > 1 ? (await ListAsync(ofParent, cancellation)).Answers : [];
        var stated = parents.FirstOrDefault(one => one.GetString(parent.Key) == query.GetString(parent.Key));
        var wanted = parts.Answers.Where(
            one => modality is null || (one.GetString(Tags.Modality) ?? modality) == modality);
        return new([.. wanted], parts.Status) { IsSuspect = stated?.GetInt(parent.PartCount) > parts.Answers.Count };
    }

    public async Task<RetrieveResult> RetrieveAsync(DicomDataset wanted, CancellationToken cancellation)
    {
        var path = string.Join('/', LevelsOf(wanted).Select(level => level.PathIn(wanted)));
        using var response = await session.OpenAsync(new(path, ObjectsType), cancellation);
        if (!response.IsSuccessStatusCode)
        {
            return new(DicomStatus.CannotUnderstand(WebAnswer.Describe(response.StatusCode)), 0, 1);
        }

        var count = 0;
        var refusals = new List<string>();
        await foreach (var part in PartsOf(response.Content, cancellation))
        {
            if (++count > MaxParts)
            {
                throw new DicomNetworkException(Invariant($"The answer has more than {MaxParts} objects."));
            }

            try
            {
                await objects.TakeAsync(file => CopyAsync(part, file, cancellation), source);
            }
            catch (DicomFormatException refusal)
            {
                refusals.Add(refusal.Message);
            }
        }

        var fault = refusals.FirstOrDefault()
            ?? (count == 0 || response.StatusCode == HttpStatusCode.PartialContent ? "Not all of it came." : null);
        var status = fault is null ? DicomStatus.Success : DicomStatus.CannotUnderstand(fault);
        return new(status, count - refusals.Count, refusals.Count);
    }

    /// <summary>From the study down to the level that is asked for.</summary>
    private static Level[] LevelsOf(DicomDataset query) =>
        Levels[..(Array.FindIndex(Levels, level => level.Name == query.GetString(Tags.QueryRetrieveLevel)) + 1)];

    private static string SearchPath(DicomDataset query, Level[] levels)
    {
        var above = levels[..^1];
        var keys = query.Select(key => key.Tag)
            .Where(tag => tag != Tags.QueryRetrieveLevel && !Array.Exists(above, level => level.Key == tag))
            .Select(tag => query.GetString(tag) is { } value
                ? $"{tag.Keyword}={Uri.EscapeDataString(value)}"
                : Invariant($"includefield={tag.Group:X4}{tag.Element:X4}"));
        var path = string.Join('/', above.Select(level => level.PathIn(query)).Append(levels[^1].Resource));
        return $"{path}?{string.Join('&', keys)}";
    }

    /// <summary>Whether a narrower search, or fetching the whole, may still work.</summary>
    private static bool IsRefusal(WebAnswer answer, Level[] levels) =>
        (int)answer.Status is 400 or 413 || (levels.Length > 1 && (int)answer.Status is 404 or 405 or 501);

    private static List<DicomDataset> PageOf(WebAnswer answer, DicomTag key)
    {
        if (!answer.IsSuccess)
        {
            throw new DicomNetworkException($"The search failed with {answer}");
        }

        var page = answer.Body.Length == 0 ? [] : DicomJson.Parse(answer.Body);
        return page?.TrueForAll(one => one.GetString(key) is not null) == true
            ? page
            : throw new DicomNetworkException("The answer to a search is not a list in DICOM JSON, with UIDs.");
    }

    private static bool PromisesMore(WebAnswer answer) =>
        answer.Headers.NonValidated.TryGetValues("Warning", out var warnings)
        && warnings.ToString().Contains("additional results", StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads pages until one has nothing new, since a short page may only be the archive's limit.</summary>
    private async Task<FindResult> ListAsync(DicomDataset query, CancellationToken cancellation)
    {
        var levels = LevelsOf(query);
        var found = new Dictionary<string, DicomDataset>();
        var offset = 0;
        var promisesMore = false;
        var widens = false;
        while (offset < MaxAnswers)
        {
            var limit = widens ? offset + PageSize : PageSize;
            var path = Invariant($"{SearchPath(query, levels)}&limit={limit}&offset={offset}");
            var answer = await session.AskAsync(new(path, DicomWebDestination.JsonType), cancellation);
            if (IsRefusal(answer, levels))
            {
                return new([.. found.Values], DicomStatus.CannotUnderstand(answer.ToString()));
            }

            var page = PageOf(answer, levels[^1].Key);
            if (page.Count == 0 && offset > 0 && offset % PageSize == 0 && !widens)
            {
                // Orthanc 1.10 counts the skipped answers of a filtered search against the limit.
                widens = true;
                continue;
            }

            var before = found.Count;
            page.ForEach(one => found.TryAdd(one.GetString(levels[^1].Key)!, one));
            if (found.Count == before)
            {
                // A full page that comes again is of an archive that ignores the offset.
                var isCut = promisesMore || page.Count == PageSize;
                return new([.. found.Values], isCut ? Cut : DicomStatus.Success);
            }

            promisesMore = PromisesMore(answer);
            offset += page.Count;
        }

        return new([.. found.Values], Cut);
    }

    private async IAsyncEnumerable<Stream> PartsOf(
        HttpContent content, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var body = await content.ReadAsStreamAsync(cancellation);

        // Read by hand, since .NET drops the header if the archive leaves the quotes off its type parameter.
        var type = content.Headers.NonValidated.TryGetValues("Content-Type", out var given) ? given.ToString() : "";
        var parameters = type.Split(';', StringSplitOptions.TrimEntries);
        if (parameters[0].Equals("application/dicom", StringComparison.OrdinalIgnoreCase))
        {
            yield return body;
            yield break;
        }

        var boundary = Array.Find(parameters, one => one.StartsWith("boundary=", StringComparison.OrdinalIgnoreCase));
        if (boundary?.Split('=', 2)[1].Trim('"') is not { Length: > 0 and < 256 } mark)
        {
            throw new DicomNetworkException("The answer is neither multipart nor a DICOM file.");
        }

        var reader = new MultipartReader(mark, body, BufferBytes) { BodyLengthLimit = 2 * maxObjectBytes };
        while (await ReadAsync(reader.ReadNextSectionAsync, cancellation) is { } section)
        {
            yield return section.Body;
        }
    }

    private async Task CopyAsync(Stream part, Stream file, CancellationToken cancellation)
    {
        var buffer = new byte[BufferBytes];
        long total = 0;
        while (await ReadAsync(limit => part.ReadAsync(buffer, limit).AsTask(), cancellation) is > 0 and var count)
        {
            total += count;
            if (total > maxObjectBytes)
            {
                throw new DicomFormatException("The object is larger than Dicom:MaxObjectMegabytes.");
            }

            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }
    }

    /// <summary>The time limit is on each read, as an object may be large. A fault here is not our disk's.</summary>
    private async Task<T> ReadAsync<T>(Func<CancellationToken, Task<T>> read, CancellationToken cancellation)
    {
        try
        {
            return await session.Connector.WithinTimeAsync(read, cancellation);
        }
        catch (Exception error) when (error is IOException or InvalidDataException or TimeoutException)
        {
            throw new DicomNetworkException("The answer stalled, broke off, is malformed or is too large.", error);
        }
    }

    /// <param name="PartCount">The attribute that counts what it has on the next level.</param>
    private sealed record Level(string Name, string Resource, DicomTag Key, DicomTag PartCount)
    {
        public string PathIn(DicomDataset query) => $"{Resource}/{Uri.EscapeDataString(query.GetString(Key) ?? "")}";
    }
}
