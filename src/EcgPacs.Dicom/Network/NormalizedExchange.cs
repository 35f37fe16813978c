namespace EcgPacs.Dicom;

/// <summary>Serves one request of DIMSE-N, in whichever role the association was opened.</summary>
internal static class NormalizedExchange
{
    /// <summary>Sends the response, and gives the event that is to follow it.</summary>
    public static async Task<EventReport?> ServeAsync(
        DimseChannel channel,
        DimseCommand command,
        string senderTitle,
        NormalizedHandler handler,
        CancellationToken cancellation)
    {
        var instanceUid = command.Text(Tags.RequestedSOPInstanceUID)
            ?? command.Text(Tags.AffectedSOPInstanceUID)
            ?? DicomUid.Generate();
        var typeId = command.Fields.GetInt(Tags.ActionTypeID) ?? command.Fields.GetInt(Tags.EventTypeID);
        NormalizedAnswer answer;
        try
        {
            var dataset = command.HasDataset ? await channel.ReceiveIdentifierAsync(command, cancellation) : [];
            var operation = (NormalizedOperation)command.Operation;
            answer = await handler(new(senderTitle, operation, instanceUid, typeId, dataset), cancellation);
        }
        catch (DicomFormatException exception)
        {
            answer = new(DicomStatus.ProcessingFailure(exception.Message));
        }

        var response = command.Response(answer.Status);
        response.Fields.Add(Tags.AffectedSOPInstanceUID, instanceUid);
        response.Fields.CopyFrom(command.Fields, Tags.ActionTypeID, Tags.EventTypeID);
        await channel.SkipDatasetAsync(cancellation);
        await channel.SendAsync(response, null, cancellation);
        return answer.FollowUp;
    }
}
