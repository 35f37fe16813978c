using EcgPacs.Dicom;
using static System.FormattableString;

namespace EcgPacs.Workflow.Intake;

/// <summary>
/// One search of an archive for the studies of a span of days. Archives limit their answers: some then end with
/// Cancel, some refuse the query, and some say nothing. In each case the span is asked for again in halves.
/// </summary>
internal sealed class ArchiveSearch(IArchiveReader reader, string modality, CancellationToken cancellation)
{
    /// <summary>So many answers may be an archive's limit, even if it reports success.</summary>
    private const int SuspectAnswerCount = 100;

    private const int MaxNamedDays = 5;

    private readonly Dictionary<string, DicomDataset> found = [];
    private readonly List<(DateOnly Day, FindResult Result)> doubtfulDays = [];

    /// <summary>The number of answers at which the archive was seen to stop without a word.</summary>
    private int? silentLimit;

    private int mostAnswers;
    private bool hasAnswered;

    /// <summary>An answer for each Study Instance UID.</summary>
    public IReadOnlyDictionary<string, DicomDataset> Found => found;

    /// <summary>The days of which the archive may have more studies than it told, earliest first.</summary>
    public List<(DateOnly Day, FindResult Result)> CutDays =>
        doubtfulDays.FindAll(day => !day.Result.Status.IsAccepted || day.Result.Answers.Count == silentLimit);

    /// <summary>What an engineer must know of the days that are cut; null if there are none.</summary>
    public string? Problem()
    {
        if (CutDays is not [var (_, first), ..] days)
        {
            return null;
        }

        var named = string.Join(", ", days.Take(MaxNamedDays).Select(cut => Invariant($"{cut.Day:yyyy-MM-dd}")));
        var more = days.Count > MaxNamedDays ? Invariant($" and {days.Count - MaxNamedDays} more days") : "";
        return $"The archive's list of studies is cut short for {named}{more}, so some may be missing. "
            + Invariant($"It gave {first.Answers.Count} answers, then status {first.Status.Code:X4}. ")
            + "Raise its limit on the answers to a query (in Orthanc, LimitFindResults).";
    }

    /// <returns>How many studies were found in the span.</returns>
    /// <exception cref="DicomNetworkException">The archive refuses every query.</exception>
    public async Task<int> RunAsync(DateOnly from, DateOnly to)
    {
        var result = await reader.FindAsync(Query(from, to), cancellation);
        foreach (var answer in result.Answers)
        {
            if (answer.GetString(Tags.StudyInstanceUID) is { } uid && Identifier.IsUsable(uid))
            {
                found[uid] = answer;
            }
        }

        var count = result.Answers.Count;
        hasAnswered |= result.Status.IsAccepted || count > 0;
        mostAnswers = Math.Max(mostAnswers, count);

        // No list is longer than a limit, so only the longest can be at one.
        var mayBeAtLimit = reader.HidesLimits && count > 1 && count == mostAnswers;
        if (result.Status.IsAccepted && !mayBeAtLimit && count < SuspectAnswerCount)
        {
            return count;
        }

        if (from == to)
        {
            // The first day that is asked for alone is tomorrow, which no limit explains.
            doubtfulDays.Insert(0, (from, result));
            return hasAnswered ? count : throw new DicomNetworkException($"The query failed with {result.Status}");
        }

        var middle = DateOnly.FromDayNumber((from.DayNumber + to.DayNumber) / 2);
        var inHalves = await RunAsync(middle.AddDays(1), to) + await RunAsync(from, middle);
        if (result.Status.IsAccepted && inHalves > count)
        {
            silentLimit = count;
        }

        return inHalves;
    }

    private DicomDataset Query(DateOnly from, DateOnly to) => new()
    {
        { Tags.QueryRetrieveLevel, "STUDY" },
        { Tags.ModalitiesInStudy, modality },
        { Tags.StudyDate, Invariant($"{from:yyyyMMdd}-{to:yyyyMMdd}") },
        Tags.StudyInstanceUID,
        Tags.NumberOfStudyRelatedInstances,
    };
}
