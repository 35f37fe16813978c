using System.Security.Cryptography;
using System.Text;
using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Workflow.Deliveries;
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
    MessageChanges changes,
    ServiceMetrics metrics,
    TimeProvider clock,
    ILoggerFactory logs)
{
    private const int KeptBytesOfUnapplied = 64 * 1024;
    private const int MaxGroups = 200;

    private readonly ILogger log = logs.CreateLogger(LogCategories.MessageIntake);

    /// <summary>Answers the messages of one connection, in order, until it is closed or idle.</summary>
    public async Task ServeAsync(Stream stream, string source, CancellationToken stopping)
    {
        var connection = new MllpConnection(stream, settings.Hl7.MaxMessageKilobytes * 1024);
        var idleTime = TimeSpan.FromSeconds(settings.Hl7.IdleSeconds);
        for (var isOpen = true; isOpen;)
        {
            byte[]? answer;
            try
            {
                using var idle = CancellationTokenSource.CreateLinkedTokenSource(stopping);
                idle.CancelAfter(idleTime);
                if (await connection.ReadAsync(idle.Token) is not { } frame)
                {
                    return;
                }

                answer = await TakeFrameAsync(frame, source);
            }
            catch (Hl7Exception broken)
            {
                answer = (await RefuseAsync(broken.Header?.ToBytes() ?? [], broken.Error, source))?.ToBytes();
                isOpen = false;
            }

            // A message that was applied is acknowledged even when the service is stopping.
            using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(10));
            await (answer is null ? Task.CompletedTask : connection.WriteAsync(answer, limit.Token));
        }
    }

    /// <summary>Takes one message, and gives the answer that its sender asks for.</summary>
    public async Task<Hl7Message?> TakeAsync(byte[] content, string source) => (await TryAsync(content, source)).Answer;

    /// <summary>Takes a message or a batch, and gives the content of the answering frame, if there is one.</summary>
    /// <exception cref="Hl7Exception">The batch has too many messages.</exception>
    public async Task<byte[]?> TakeFrameAsync(byte[] frame, string source) => Hl7Batch.Read(frame) is { } batch
        ? await TakeBatchAsync(batch, source)
        : (await TakeAsync(frame, source))?.ToBytes();

    private async Task<(Hl7Message? Answer, bool HasFailed)> TryAsync(byte[] content, string source)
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
            return (answer, false);
        }
        catch (Hl7Exception refusal)
        {
            return (await RefuseAsync(content, refusal.Error, source), false);
        }
        catch (Exception error)
        {
            log.Failed("Storing a message", error);
            metrics.CountReceived("hl7", "failed");
            return (AskForResend(content), true);
        }
    }

    /// <summary>Each message of a batch stands alone. Their answers go back as one batch.</summary>
    private async Task<byte[]?> TakeBatchAsync(Hl7Batch batch, string source)
    {
        var answers = new List<Hl7Message?>();
        var hasFailed = false;
        foreach (var content in batch.Messages)
        {
            // A message that is to be sent again must not be overtaken by the ones after it.
            (var answer, hasFailed) = hasFailed ? (AskForResend(content), true) : await TryAsync(content, source);
            answers.Add(answer);
        }

        return batch.Answer(answers, clock.GetLocalNow());
    }

    private Hl7Message? AskForResend(byte[] content) => Answer(
        Hl7Message.ParseHeader(content),
        new(Hl7ErrorCode.ApplicationInternal, "The message could not be stored. Send it again later."));

    private static byte[] Start(byte[] content) => content[..Math.Min(content.Length, KeptBytesOfUnapplied)];

    private static Task PassOverAsync(Records records, Hl7Message message, string sender, List<string> warnings)
    {
        warnings.Add("Messages of this kind are acknowledged, and change nothing here.");
        return Task.CompletedTask;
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

    private MessageChange? ChangeFor(Hl7Message message)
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

        var change = changes.For(message);
        if (Identifier.Checked(message.ControlId, message.Header, 10) is null)
        {
            throw HeaderRefusal(Hl7ErrorCode.RequiredFieldMissing, 10, "MSH-10 has no control ID.");
        }

        // All other work waits while a message is applied.
        if (change is not null)
        {
            RefuseTooMany(message, "ORC", "PID");
            RefuseTooMany(message, "OBR", "IPC", limit: 2 * MaxGroups);
        }

        return change;
    }

    private static void RefuseTooMany(Hl7Message message, string one, string other, int limit = MaxGroups)
    {
        if (message.Segments.Count(segment => segment.Name == one || segment.Name == other) > limit)
        {
            var cause = FormattableString.Invariant($"The message has more than {limit} {one} and {other} segments.");
            throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, cause));
        }
    }

    private async Task<bool> ApplyAsync(
        Records records, Hl7Message message, MessageChange? change, byte[] content, string source, Hl7Message? answer)
    {
        var fingerprint = Fingerprint(message);
        if (await records.Messages.AnyAsync(earlier => earlier.Fingerprint == fingerprint))
        {
            return false;
        }

        var warnings = new List<string>();
        await (change ?? PassOverAsync)(records, message, SenderOf(message), warnings);
        records.Messages.Add(new()
        {
            ReceivedAt = records.Now,
            Source = source,
            Type = $"{message.Type}^{message.Event}",
            ControlId = message.ControlId,
            Fingerprint = fingerprint,
            Content = change is null ? Start(content) : content,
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
                Content = Start(content),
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
