namespace EcgPacs.Formats;

/// <summary>A WFDB record as a row of parts: its segments, or the one that a plain record is.</summary>
internal sealed class WfdbRecord
{
    private readonly string path;
    private readonly bool hasVariableLayout;

    public WfdbRecord(string path)
    {
        this.path = path;
        Header = WfdbHeader.Read(path);

        // A first segment of no length lists every signal that the others may have, in any order.
        hasVariableLayout = Header.Segments is [{ FrameCount: 0, IsGap: false }, ..];
        Layout = Header.Segments.FirstOrDefault(segment => !segment.IsGap) is { } first ? HeaderOf(first) : Header;
    }

    public WfdbHeader Header { get; }

    /// <summary>The header that lists the signals.</summary>
    public WfdbHeader Layout { get; }

    /// <summary>The other files of the record whose header this is; none if that is unreadable.</summary>
    public static IEnumerable<string> FilesOf(string path)
    {
        try
        {
            return UnreadableStudyException.Blame(path, () =>
            {
                var header = WfdbHeader.Read(path);
                return header.Signals.Select(signal => signal.FileName)
                    .Where(name => !WfdbHeader.HasHeaderName(name))
                    .Concat(header.Segments.Select(segment => segment.Name + WfdbHeader.Extension))
                    .Select(name => Path.GetFullPath(WfdbHeader.PathBeside(path, name)))
                    .Where(other => other != Path.GetFullPath(path))
                    .ToList();
            });
        }
        catch (UnreadableStudyException)
        {
            return [];
        }
    }

    /// <summary>The parts up to the first that is cut short, and how many frames are stated for all.</summary>
    /// <param name="chosen">The places in the layout of the signals to read.</param>
    public (List<WfdbPart> Parts, double StatedFrames) Parts(List<int> chosen)
    {
        if (Header.Segments.Count == 0)
        {
            var whole = PartOf(0, FilesOf(Header, chosen), Header.FrameCount);
            return ([whole], Header.FrameCount ?? whole.FrameCount);
        }

        var parts = new List<WfdbPart>();
        var filesByName = new Dictionary<string, List<WfdbSignalFile>>();
        var start = 0L;
        foreach (var segment in Header.Segments.Where(segment => segment.FrameCount > 0))
        {
            RecordingLimits.CheckDuration(start / Header.RateHz);
            if (!segment.IsGap && !filesByName.ContainsKey(segment.Name))
            {
                filesByName[segment.Name] = FilesOf(HeaderOf(segment), chosen);
            }

            if (filesByName.GetValueOrDefault(segment.Name) is [_, ..] files)
            {
                parts.Add(PartOf(start, files, segment.FrameCount));
                if (parts[^1].FrameCount < segment.FrameCount)
                {
                    return (parts, Header.Segments.Sum(any => (double)any.FrameCount));
                }
            }

            start += segment.FrameCount;
        }

        return (parts, start);
    }

    private static WfdbPart PartOf(long start, List<WfdbSignalFile> files, long? statedFrames) =>
        new(start, Math.Min(files.Min(file => file.StoredFrames), statedFrames ?? long.MaxValue), files);

    private WfdbHeader HeaderOf(WfdbSegment segment)
    {
        var name = LeadNames.Clean(segment.Name);
        var segmentPath = WfdbHeader.PathBeside(path, segment.Name + WfdbHeader.Extension);
        var header = File.Exists(segmentPath) && TextFile.ReadStart(segmentPath).Length > 0
            ? WfdbHeader.Read(segmentPath)
            : throw new InvalidDataException($"The header of the segment {name} is missing.");
        return header.Segments.Count == 0 && header.RateHz == Header.RateHz
            ? header
            : throw new InvalidDataException($"The segment {name} has another rate, or segments of its own.");
    }

    private List<WfdbSignalFile> FilesOf(WfdbHeader header, List<int> chosen)
    {
        var places = chosen.ConvertAll(index => PlaceIn(header, index));
        return
        [
            .. header.Signals.Select((signal, index) => (Signal: signal, Lead: places.IndexOf(index)))
                .GroupBy(one => one.Signal.FileName)
                .Where(file => file.Any(one => one.Lead >= 0))
                .Select(file => new WfdbSignalFile(path, [.. file])),
        ];
    }

    /// <summary>Where a segment has a signal of the layout, by its name; −1 if it has not.</summary>
    private int PlaceIn(WfdbHeader segment, int index)
    {
        var signal = Layout.Signals[index];
        var namesakesBefore = Layout.Signals.Take(index).Count(other => other.Description == signal.Description);
        var place = Enumerable.Range(0, segment.Signals.Count)
            .Where(other => segment.Signals[other].Description == signal.Description)
            .Skip(namesakesBefore)
            .FirstOrDefault(-1);
        var fits = place < 0 ? hasVariableLayout : segment.Signals[place].SamplesPerFrame == signal.SamplesPerFrame;
        return fits
            ? place
            : throw new InvalidDataException(
                $"The segments disagree on the signal \"{LeadNames.Clean(signal.Description)}\".");
    }
}

/// <summary>A stretch of a record, with the files that hold its leads.</summary>
internal sealed record WfdbPart(long StartFrame, long FrameCount, IReadOnlyList<WfdbSignalFile> Files)
{
    public long EndFrame => StartFrame + FrameCount;
}
