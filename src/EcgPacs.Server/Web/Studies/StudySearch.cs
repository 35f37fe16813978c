using System.Linq.Expressions;
using EcgPacs.Reports;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Reporting;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server.Web.Studies;

/// <summary>Which studies to list. What is left out does not narrow the list.</summary>
/// <param name="Search">Words that must all occur in the patient's name, the ID or the accession number.</param>
/// <param name="State">One state, or several with commas between.</param>
/// <param name="From">The first day of recording.</param>
/// <param name="To">The last day of recording.</param>
/// <param name="Urgent">True for the critical studies that nobody has signed, and false for all others.</param>
internal sealed record StudyFilter(
    [FromQuery(Name = "search")] string? Search = null,
    [FromQuery(Name = "state")] string? State = null,
    [FromQuery(Name = "conclusion")] string? Conclusion = null,
    [FromQuery(Name = "assessment")] string? Assessment = null,
    [FromQuery(Name = "urgent")] bool? Urgent = null,
    [FromQuery(Name = "delivery")] string? Delivery = null,
    [FromQuery(Name = "from")] DateOnly? From = null,
    [FromQuery(Name = "to")] DateOnly? To = null,
    [FromQuery(Name = "before")] long? Before = null);

/// <summary>A line of the worklist.</summary>
/// <param name="Revision">What an action on the study must name.</param>
/// <param name="StartedAt">On the device's clock.</param>
/// <param name="Conclusion">The signed one that the peers hold, or else the latest unless it may not hold.</param>
/// <param name="Assessment">Of the same version; null if release 1 made that.</param>
/// <param name="UnsignedConclusion">That of a later version, which is not sent until it is signed.</param>
/// <param name="IsUrgent">Whether the latest version is critical and not signed.</param>
internal sealed record StudyRow(
    long Id, int Revision, Patient Patient, string? AccessionNumber, DateTime? StartedAt, DateTime ReceivedAt,
    StudyState State, string? Reason, string? Conclusion, AssessmentValue? Assessment, bool IsUrgent,
    DeliverySummary Delivery, string? UnsignedConclusion, AssessmentValue? UnsignedAssessment);

/// <summary>The worklist, in the order of arrival.</summary>
internal sealed class StudySearch(Database database)
{
    public const string ToSign = "reported,changed-since-signed";
    public const string Stuck = "held,failed,waiting-for-order,changed-since-signed";

    private static readonly Expression<Func<StoredStudy, StudyRow>> ToRow = study => new(
        study.Id, study.Revision, study.Addressee.Patient, study.AccessionNumber, study.StartedAt, study.ReceivedAt,
        study.State, study.Reason, study.Conclusion, study.Assessment, study.IsUrgent,
        study.Deliveries.Any(delivery => delivery.State == DeliveryState.Parked) ? DeliverySummary.Parked
        : study.Deliveries.Any(delivery => delivery.State == DeliveryState.Pending) ? DeliverySummary.Pending
        : study.Deliveries.Any(delivery => delivery.State == DeliveryState.Delivered) ? DeliverySummary.Delivered
        : DeliverySummary.None,
        study.UnsignedConclusion, study.UnsignedAssessment);

    /// <summary>The row of a study that was loaded whole.</summary>
    public static Func<StoredStudy, StudyRow> RowOf { get; } = ToRow.Compile(preferInterpretation: true);

    public Task<Listing<StudyRow>> ListAsync(StudyFilter filter) => database.ReadAsync(records =>
        records.PageAsync(studies => Narrow(studies, filter, records), filter.Before, ToRow));

    /// <summary>A study's line as soon as it is no longer queued, or else after 10 s.</summary>
    public async Task<StudyRow> AnalysedRowAsync(long id)
    {
        var waited = System.Diagnostics.Stopwatch.StartNew();
        var row = await RowAsync(id);
        while (row.State == StudyState.Queued && waited.Elapsed < TimeSpan.FromSeconds(10))
        {
            // Another node may have taken the study, so only the database can tell.
            await Task.Delay(TimeSpan.FromMilliseconds(40));
            row = await RowAsync(id);
        }

        return row;
    }

    public async Task<StudyRow> RowAsync(long id) =>
        await database.ReadAsync(records =>
            records.Studies.Where(study => study.Id == id).Select(ToRow).SingleOrDefaultAsync())
        ?? throw new NotFoundException("study");

    /// <summary>
    /// The study that a reader of this list signs next: a critical one, or else the next in the list, which starts
    /// again from its top. Null if none is left.
    /// </summary>
    public Task<long?> NextToSignAsync(StudyFilter filter, long afterId) => database.ReadAsync(records =>
        Narrow(Narrow(records.Studies, filter, records), new(State: ToSign), records)
            .Where(study => study.Id != afterId)
            .OrderByDescending(study => study.IsUrgent)
            .ThenByDescending(study => study.Id < afterId)
            .ThenByDescending(study => study.Id)
            .Select(study => (long?)study.Id).FirstOrDefaultAsync());

    public Task<int> CountAsync(StudyFilter filter) =>
        database.ReadAsync(records => Narrow(records.Studies, filter, records).CountAsync());

    private static IQueryable<StoredStudy> Narrow(IQueryable<StoredStudy> studies, StudyFilter filter, Records records)
    {
        var states = (filter.State ?? "").Split(',').Select(key => Input.Parse<StudyState>(key, "state"))
            .OfType<StudyState>().ToList();
        var conclusion = Input.OrNull(filter.Conclusion);
        BadInputException.ThrowIf(
            conclusion is not null && !SignatureRules.Conclusions.Contains(conclusion),
            $"The conclusion must be one of: {string.Join(", ", SignatureRules.Conclusions)}.");
        var assessment = Input.Parse<AssessmentValue>(filter.Assessment, "assessment");
        var from = filter.From?.ToDateTime(TimeOnly.MinValue);
        var to = filter.To?.ToDateTime(TimeOnly.MaxValue);
        studies = SearchText.WordsOf(filter.Search)
            .Aggregate(studies, (rows, word) => rows.Where(study => study.SearchText.Contains(word)))
            .WhereIf(states.Count > 0, study => states.Contains(study.State))
            .WhereIf(conclusion is not null, study => study.Conclusion == conclusion)
            .WhereIf(assessment is not null, study => study.Assessment == assessment)
            .WhereIf(filter.Urgent is not null, study => study.IsUrgent == filter.Urgent)
            .WhereIf(from is not null, study => study.StartedAt >= from)
            .WhereIf(to is not null, study => study.StartedAt <= to);

        // Few deliveries are open, so those lists start from them and not from the studies.
        var parked = StudiesWith(DeliveryState.Parked);
        var pending = StudiesWith(DeliveryState.Pending);
        return Input.Parse<DeliverySummary>(filter.Delivery, "delivery") switch
        {
            DeliverySummary.Parked => studies.Where(study => parked.Contains(study.Id)),
            DeliverySummary.Pending => studies.Where(study => pending.Contains(study.Id) && !parked.Contains(study.Id)),
            DeliverySummary.Delivered => studies.Where(study =>
                !pending.Contains(study.Id) && !parked.Contains(study.Id)
                && study.Deliveries.Any(delivery => delivery.State == DeliveryState.Delivered)),
            DeliverySummary.None => studies.Where(study =>
                study.Deliveries.All(delivery => delivery.State == DeliveryState.Withdrawn)),
            _ => studies,
        };

        IQueryable<long> StudiesWith(DeliveryState state) => records.Deliveries
            .Where(delivery => delivery.State == state && delivery.StudyId != null)
            .Select(delivery => delivery.StudyId!.Value);
    }
}
