using System.Linq.Expressions;
using System.Text;
using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Operation;

/// <summary>What went out and what came in.</summary>
internal sealed class Traffic(ServiceSettings settings, Database database, DataFolder folder)
{
    private static readonly Expression<Func<Delivery, DeliveryRow>> ToRow =
        delivery => DeliveryRow.Of(delivery, delivery.Version);

    public Task<Listing<DeliveryRow>> DeliveriesAsync(DeliveryFilter filter) => database.ReadAsync(async records =>
    {
        var words = await SearchWord.AllOfAsync(records, filter.Search);
        return await records.PageAsync(deliveries => Narrow(deliveries, filter, words), filter.Before, ToRow);
    });

    /// <summary>The parked and waiting ones that a filter finds on all its pages, up to the newest one seen.</summary>
    public Task<List<long>> OpenIdsAsync(DeliveryFilter filter, long newestId) => database.ReadAsync(async records =>
        await Narrow(records.Deliveries, filter, await SearchWord.AllOfAsync(records, filter.Search))
            .Where(delivery => delivery.State == DeliveryState.Pending || delivery.State == DeliveryState.Parked)
            .Where(delivery => delivery.Id <= newestId)
            .Select(delivery => delivery.Id).OrderBy(id => id).Take(DeliveryActions.MaxAtOnce).ToListAsync());

    public Task<Listing<DeliveryRow>> OutstandingRetractionsAsync() =>
        database.ReadAsync(records => records.PageAsync(Retractions.Outstanding, before: null, ToRow));

    /// <summary>The deliveries that need attention: those that were rejected, and every open retraction.</summary>
    public Task<int> CountStuckAsync() => database.ReadAsync(async records =>
        await records.Deliveries.CountAsync(delivery => delivery.State == DeliveryState.Parked)
        + await Retractions.Outstanding(records.Deliveries).CountAsync(one => one.State == DeliveryState.Pending));

    public async Task<Exchange<DeliveryRow>> DeliveryAsync(long id, string actor)
    {
        var delivery = await database.ReadAsync(records =>
                records.Deliveries.Include(one => one.Version).SingleOrDefaultAsync(one => one.Id == id))
            ?? throw new NotFoundException("delivery");
        var isMessage = delivery.Kind is DeliveryKind.Result or DeliveryKind.Document
            || delivery is { Kind: DeliveryKind.WrongResult or DeliveryKind.CancelledDocument, Basis: not null };
        var file = isMessage ? folder[delivery.Path!] : null;
        var content = file is not null && VersionFile.Exists(file)
            ? Outgoing.Message(delivery, file)
            : delivery.Content;
        if (content is not null)
        {
            await database.AuditAsync(actor, AuditAction.MessageOpened, delivery.StudyId, delivery.ToString());
        }

        return new(DeliveryRow.Of(delivery), content is null ? null : Decode(content), delivery.Answer);
    }

    /// <param name="search">Words that must all occur in its patients' IDs or names, or its orders' numbers.</param>
    public Task<Listing<MessageRow>> MessagesAsync(bool? isRefused, string? controlId, string? search, long? before)
    {
        controlId = Words.SearchKey(controlId);
        return database.ReadAsync(async records =>
        {
            var words = await SearchWord.AllOfAsync(records, search);
            return await records.PageAsync<ReceivedMessage, MessageRow>(
                messages => words.Aggregate(messages, (found, word) => word.Narrow(found))
                    .WhereIf(isRefused == true, message => message.Refusal != null)
                    .WhereIf(isRefused == false, message => message.Refusal == null)
                    .WhereIf(controlId is not null, message => message.ControlId == controlId),
                before,
                one => new(one.Id, one.ReceivedAt, one.Source, one.Type, one.ControlId, one.Refusal, one.Warnings));
        });
    }

    public async Task<Exchange<MessageRow>> MessageAsync(long id, string actor)
    {
        var one = await database.ReadAsync(records => records.Messages.SingleOrDefaultAsync(one => one.Id == id))
            ?? throw new NotFoundException("message");
        await database.AuditAsync(actor, AuditAction.MessageOpened, null, Invariant($"Received message {id}"));
        return new(
            new(one.Id, one.ReceivedAt, one.Source, one.Type, one.ControlId, one.Refusal, one.Warnings),
            Decode(one.Content),
            one.Answer);
    }

    private static IQueryable<Delivery> Narrow(
        IQueryable<Delivery> deliveries, DeliveryFilter filter, List<SearchWord> words)
    {
        var state = Input.Parse<DeliveryState>(filter.State, "state");
        var peer = Words.SearchKey(filter.Peer);
        return words.Aggregate(deliveries, (found, word) => word.Narrow(found))
            .WhereIf(state is not null, delivery => delivery.State == state)
            .WhereIf(peer is not null, delivery => delivery.Peer == peer)
            .WhereIf(filter.Retraction == true, delivery => DeliveryKinds.Retractions.Contains(delivery.Kind))
            .WhereIf(filter.Retraction == false, delivery => !DeliveryKinds.Retractions.Contains(delivery.Kind));
    }

    /// <summary>In the character set that the service read it in. What is no message is shown as it came.</summary>
    private string Decode(byte[] content)
    {
        try
        {
            return Hl7Message.Parse(content, CharacterSets.Find(settings.Hl7.FallbackCharacterSet)).ToString();
        }
        catch (Hl7Exception)
        {
            return Encoding.UTF8.GetString(content);
        }
    }
}
