using EcgPacs.Dicom;
using EcgPacs.Formats;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Orders;
using EcgPacs.Workflow.Review;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Intake;

/// <param name="Name">As its sender gave it.</param>
internal sealed record UploadedFile(string Name, Func<Stream> Open);

/// <summary>The fields that go with the files of an upload.</summary>
internal sealed class UploadFields
{
    public long? Order { get; set; }

    /// <summary>When the recording started. Needed if the files do not say.</summary>
    public DateTime? StartedAt { get; set; }

    /// <summary>uV, mV or V, for files that state no unit or a wrong one.</summary>
    public string? Unit { get; set; }

    /// <summary>For a table of samples without a time column.</summary>
    public double? SamplingRateHz { get; set; }

    /// <summary>The only channels to read, and their leads, such as 2=II,3=V5.</summary>
    public string? Channels { get; set; }

    /// <summary>States that the recording is of the order's patient, although the files name another.</summary>
    public bool? IsPatientConfirmed { get; set; }
}

/// <summary>Takes a recording in any readable format as a new DICOM study, which answers an order.</summary>
internal sealed class Uploads(Database database, DataFolder folder, ObjectIntake intake, StudyReview review)
    : IDisposable
{
    public const int MaxBytes = 512 * 1024 * 1024;

    /// <summary>One at a time, since a recording is held in memory.</summary>
    private readonly SemaphoreSlim turn = new(1);

    /// <returns>The new study's id.</returns>
    public async Task<long> TakeAsync(IReadOnlyList<UploadedFile> files, UploadFields fields, string actor)
    {
        BadInputException.ThrowIf(files.Count == 0, "Choose the recording's files.");
        BadInputException.ThrowIf(fields.Order is null, "Choose the order.");
        BadInputException.ThrowIf(!ChannelChoice.IsList(fields.Channels), $"Channels {ChannelChoice.ListRule}.");
        RefusedException.ThrowIf(folder.IsFull, "The disk is full.");
        await turn.WaitAsync();
        try
        {
            var order = await database.ReadAsync(records =>
                OrderActions.FindAnswerableAsync(records, fields.Order.Value));
            var study = await ReadAsync(files, fields);
            var header = await AddressAsync(study.Header, order, fields);
            var id = 0L;
            foreach (var file in DicomEcgWriter.ToFiles(study with { Header = header }))
            {
                id = (await intake.TakeAsync(stream => stream.WriteAsync(file.ToBytes()).AsTask(), actor))!.Value;
            }

            var origin = $"{string.Join(", ", files.Select(file => file.Name))}, of "
                + $"{Identification.Describe(study.Header.Patient)}. {string.Join(" ", study.Warnings)}";
            await database.StepAsync(records => AttachAsync(records, id, order.Id, actor, origin.TrimEnd()));
            return id;
        }
        catch (DicomFormatException refusal)
        {
            throw new BadInputException($"The recording cannot be stored as DICOM. {refusal.Message}");
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task<Study> ReadAsync(IReadOnlyList<UploadedFile> files, UploadFields fields)
    {
        using var incoming = folder.NewIncoming();
        Directory.CreateDirectory(incoming.Path);
        var paths = new List<string>();
        foreach (var file in files)
        {
            // The names are kept, since a WFDB header finds its samples by name.
            var name = file.Name.Split('/', '\\')[^1];
            paths.Add(Path.Combine(incoming.Path, name));
            BadInputException.ThrowIf(
                name.Trim('.', ' ') == "" || System.Text.Encoding.UTF8.GetByteCount(name) > 200
                || name.AsSpan().ContainsAny(Path.GetInvalidFileNameChars()) || File.Exists(paths[^1]),
                "Each file needs an ordinary name of its own.");
            await using var copy = File.Create(paths[^1]);
            await using var content = file.Open();
            await content.CopyToAsync(copy);
        }

        try
        {
            var found = StudyFinder.Find(paths);
            if (found.Problems is [var (path, cause), ..])
            {
                throw new UnreadableStudyException(path, cause);
            }

            BadInputException.ThrowIf(found.Studies.Count != 1, "The files must hold exactly one recording.");
            var options = new ReadOptions
            {
                Unit = Input.OrNull(fields.Unit),
                SamplingRateHz = fields.SamplingRateHz,
                Channels = ChannelChoice.ParseList(fields.Channels),
            };
            return StudyReader.Read(found.Studies[0].Paths, options);
        }
        catch (UnreadableStudyException error)
        {
            throw new BadInputException(error.Message
                .Replace(incoming.Path + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
                .Replace("--channels", "the field Channels", StringComparison.Ordinal)
                .Replace("--unit", "the field Unit", StringComparison.Ordinal)
                .Replace("--sampling-rate", "the field Sampling rate", StringComparison.Ordinal));
        }
    }

    /// <summary>The recording becomes the order's patient's, unless its files say that it is someone else's.</summary>
    private async Task<StudyHeader> AddressAsync(StudyHeader header, StoredOrder order, UploadFields fields)
    {
        await using var records = database.Open();
        var named = header.Patient;
        var ordered = order.Content.Patient;
        var isOther = Identification.Differ(
            await KnownPatients.AfterMergesAsync(records, named with { Id = named.Id ?? ordered.Id }),
            await KnownPatients.AfterMergesAsync(records, ordered));
        var isNameUnknown =
            named.Id is null && SearchText.WordsOf(named.Name).Except(SearchText.WordsOf(ordered.Name)).Any();
        RefusedException.ThrowIf(
            (isOther || isNameUnknown) && fields.IsPatientConfirmed != true,
            $"The files are of {Identification.Describe(named)}, but the order is for "
            + $"{Identification.Describe(ordered)}. If that is one person, confirm it and upload again.");
        BadInputException.ThrowIf(
            (fields.StartedAt ?? header.StartedAt) is null,
            "The files do not say when the recording started. Enter it.");
        BadInputException.ThrowIf(
            fields.StartedAt?.Year is < 1900 or > 2200, "The recording must have started between 1900 and 2200.");
        BadInputException.ThrowIf(
            fields.StartedAt is { Kind: not DateTimeKind.Unspecified },
            "Give the start as the device's clock showed it, without a time zone.");
        var isUidTaken = await records.Studies.AnyAsync(study => study.StudyInstanceUid == order.StudyInstanceUid);
        return header with
        {
            Patient = ordered,
            AccessionNumber = order.AccessionNumber,
            StudyInstanceUid = isUidTaken ? null : order.StudyInstanceUid,
            StartedAt = fields.StartedAt ?? header.StartedAt,
        };
    }

    private async Task AttachAsync(Records records, long studyId, long orderId, string actor, string origin)
    {
        var study = await records.WholeStudies.SingleAsync(study => study.Id == studyId);

        // No more objects will come, so there is no need to wait for quiet.
        study.IsOrderChosen = true;
        study.OrderId = orderId;
        study.QuietAt = records.Now;
        records.Audit(actor, AuditAction.RecordingUploaded, studyId, origin);
        await review.ReviewAsync(records, study);
    }
}
