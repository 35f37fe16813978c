using System.Security.Cryptography;
using System.Text;
using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Orders;
using EcgPacs.Workflow.Patients;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Intake;

/// <summary>
/// Takes HL7 messages. Each is stored and applied in one step, or not at all, before it is acknowledged.
/// </summary>
internal sealed class MessageIntake(
    ServiceSettings settings,
    Database database,
    OrderUpdates orders,
    PatientUpdates patients,
    ServiceMetrics metrics,
    TimeProvider clock,
    ILoggerFactory logs)
{
    private const int KeptBytesOfRefused = 64 * 1024;
    private const int MaxGroups = 200;

    private readonly ILogger log = logs.CreateLogger(LogCategories.MessageIntake);

    private delegate Task Change(Records records, Hl7Message message, string sender, List<string> warnings);

    /// <summary>Answers the messages of one connection, in order, until it is closed or idle.</summary>
    public async Task ServeAsync(Stream stream, string source, CancellationToken stopping)
    {
        var connection = new MllpConnection(stream, settings.Hl7.MaxMessageKilobytes * 1024);
        var idleTime = TimeSpan.FromSeconds(settings.Hl7.IdleSeconds);
        for (var isOpen = true; isOpen;)
        {
            Hl7Message? answer;
            try
            {
                using var idle = CancellationTokenSource.CreateLinkedTokenSource(stopping);
                idle.CancelAfter(idleTime);
                if (await connection.ReadAsync(idle.Token) is not { } frame)
                {
                    return;
                }

                answer = await TakeAsync(frame, source);
            }
            catch (Hl7Exception broken)
            {
                answer = await RefuseAsync(broken.Header?.ToBytes() ?? [], broken.Error, source);
                isOpen = false;
            }

            // A message that was applied is acknowledged even when the service is stopping.
            using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(10));
            await (answer is null ? Task.CompletedTask : connection.WriteAsync(answer.ToBytes(), limit.Token));
        }
    }

    /// <summary>Takes one message, and gives the answer that its sender asks for.</summary>
    public async Task<Hl7Message?> TakeAsync(byte[] content, string source)
    {
        try
        {
            var message = Hl7Message.Parse(content, CharacterSets.Find(settings.Hl7.FallbackCharacterSet));
            var change = ChangeFor(message);
            var answer = Answer(message, null);
            var isNew = await database.StepAsync(records =>
                ApplyAsync(records, message, change, content, source, answer));
            log.MessageTaken(message.Type, message.Event, message.ControlId, source, isRepeat: !isNew);
            metrics.CountReceived("hl7", isNew ? "stored" : "duplicate");
            return answer;
        }
        catch (Hl7Exception refusal)
        {
            return await RefuseAsync(content, refusal.Error, source);
        }
        catch (Exception error)
        {
            log.Failed("Storing a message", error);
            metrics.CountReceived("hl7", "failed");
            return Answer(
                Hl7Message.ParseHeader(content),
                new(Hl7ErrorCode.ApplicationInternal, "The message could not be stored. Send it again later."));
        }
    }

    private static string SenderOf(Hl7Message message) => $"{message.Header[3].Value}@{message.Header[4].Value}";

    /// <summary>A hash of the whole message but its time, which some senders renew when they send it again.</summary>
    private static string Fingerprint(Hl7Message message)
    {
        var text = string.Join('|', message.ToString().Split('|', 8).Where((_, index) => index != 6));
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    private static Hl7Exception HeaderRefusal(Hl7ErrorCode code, int field, string cause) =>
        new(new(code, cause, "MSH", field));

    private Change ChangeFor(Hl7Message message)
    {
        if (message.Version?.Major != 2)
        {
            throw HeaderRefusal(Hl7ErrorCode.UnsupportedVersion, 12, "MSH-12 is not a version of HL7 v2.");
        }

        if (settings.Hl7.ProcessingIds is { Count: > 0 } taken && !taken.Contains(message.Header[11].Value ?? ""))
        {
            throw HeaderRefusal(
                Hl7ErrorCode.UnsupportedProcessingId, 11, $"MSH-11 must be {string.Join(" or ", taken)}.");
        }

        const string Taken = "Only ORM O01, OMG O19, OMI O23, ADT A08 and ADT A40 are taken.";
        Change change = (message.Type, message.Event) switch
        {
            ("ORM", "O01" or null) or ("OMG", "O19") or ("OMI", "O23") => orders.ApplyAsync,
            ("ADT", "A08") => patients.UpdateAsync,
            ("ADT", "A40") => patients.MergeAsync,
            ("ORM" or "OMG" or "OMI" or "ADT", _) => throw HeaderRefusal(Hl7ErrorCode.UnsupportedEvent, 9, Taken),
            _ => throw HeaderRefusal(Hl7ErrorCode.UnsupportedMessageType, 9, Taken),
        };
        if (Identifier.Checked(message.ControlId, message.Header, 10) is null)
        {
            throw HeaderRefusal(Hl7ErrorCode.RequiredFieldMissing, 10, "MSH-10 has no control ID.");
        }

        // All other work waits while a message is applied.
        if (message.Segments.Count(segment => segment.Name is "ORC" or "PID") > MaxGroups)
        {
            var cause = FormattableString.Invariant($"The message has more than {MaxGroups} ORC and PID segments.");
            throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, cause));
        }

        return change;
    }

    private async Task<bool> ApplyAsync(
        Records records, Hl7Message message, Change change, byte[] content, string source, Hl7Message? answer)
    {
        var fingerprint = Fingerprint(message);
        if (await records.Messages.AnyAsync(earlier => earlier.Fingerprint == fingerprint))
        {
            return false;
        }

        var warnings = new List<string>();
        await change(records, message, SenderOf(message), warnings);
        records.Messages.Add(new()
        {
            ReceivedAt = records.Now,
            Source = source,
            Type = $"{message.Type}^{message.Event}",
            ControlId = message.ControlId,
            Fingerprint = fingerprint,
            Content = content,
            SearchText = MessageSearchText.Of(content, settings),
            Warnings = warnings.Count > 0 ? string.Join('\n', warnings.Distinct()) : null,
            Answer = answer?.ToString(),
        });
        QueueFollowUp(records, message);
        return true;
    }

    private void QueueFollowUp(Records records, Hl7Message message)
    {
        var application = message.Header[3].Value ?? "";
        if (settings.Ehrs.FirstOrDefault(ehr => ehr.AcknowledgeMessagesFrom == application) is { } sender
            && Acknowledgement.FollowUp(message, clock.GetLocalNow()) is { } followUp)
        {
            Outbox.QueueAcknowledgement(records, sender.Name, followUp);
        }
    }

    private async Task<Hl7Message?> RefuseAsync(byte[] content, Hl7Error error, string source)
    {
        var header = Hl7Message.ParseHeader(content);
        var answer = Answer(header, error);
        log.Refused("a message", source, error.Text);
        metrics.CountReceived("hl7", "refused");
        try
        {
            await database.StepAsync(records => Task.FromResult(records.Messages.Add(new()
            {
                ReceivedAt = records.Now,
                Source = source,
                Type = header is null ? null : $"{header.Type}^{header.Event}",
                ControlId = header?.ControlId,
                Content = content[..Math.Min(content.Length, KeptBytesOfRefused)],
                SearchText = MessageSearchText.Of(content, settings),
                Refusal = error.Text,
                Answer = answer?.ToString(),
            })));
        }
        catch (Exception outage) when (Database.IsOutage(outage))
        {
            log.Failed("Storing a refused message", outage);
        }

        return answer;
    }

    private Hl7Message? Answer(Hl7Message? message, Hl7Error? error) =>
        Acknowledgement.Answer(message, error, clock.GetLocalNow())
        ?? (settings.Hl7.AlwaysAcknowledge ? Acknowledgement.Build(message, error, clock.GetLocalNow()) : null);
}
