using System.Net;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Telemetry;

/// <summary>
/// The lines that the service logs. A line carries the ids of studies and messages, and never a patient's name or ID,
/// a study's reason or a peer's answer: those stay in the database.
/// </summary>
internal static partial class Log
{
    [LoggerMessage(
        1,
        LogLevel.Information,
        "Listening for DICOM on {Dicom} as {Title}, for HL7 on {Hl7} and for HTTP on {Web}. Data is in {Folder}")]
    public static partial void Started(
        this ILogger log, IPEndPoint dicom, string title, IPEndPoint hl7, Uri web, string folder);

    [LoggerMessage(2, LogLevel.Information, "Object {SopInstanceUid} of study {StudyId} from {Source}: {Outcome}")]
    public static partial void ObjectTaken(
        this ILogger log, string sopInstanceUid, long? studyId, string source, string outcome);

    [LoggerMessage(3, LogLevel.Information, "Message {Type}^{Event} {ControlId} from {Source} (repeat: {IsRepeat})")]
    public static partial void MessageTaken(
        this ILogger log, string? type, string? @event, string? controlId, string source, bool isRepeat);

    [LoggerMessage(4, LogLevel.Warning, "Refused {What} from {Source}: {Cause}")]
    public static partial void Refused(this ILogger log, string what, string source, string cause);

    [LoggerMessage(5, LogLevel.Warning, "A {Listener} connection from {Source} failed: {Cause}")]
    public static partial void ConnectionLost(this ILogger log, string listener, string source, string cause);

    [LoggerMessage(6, LogLevel.Warning, "Study {StudyId} is not reported: {State}")]
    public static partial void StudyStopped(this ILogger log, long studyId, StudyState state);

    [LoggerMessage(7, LogLevel.Information, "Study {StudyId} has version {Version} (queued to send: {IsIssued})")]
    public static partial void VersionMade(this ILogger log, long studyId, int version, bool isIssued);

    [LoggerMessage(8, LogLevel.Warning, "Peer {Peer} is unavailable: {Cause}")]
    public static partial void PeerUnavailable(this ILogger log, string peer, string cause);

    [LoggerMessage(9, LogLevel.Information, "Retention removed {Studies} studies")]
    public static partial void Removed(this ILogger log, int studies);

    [LoggerMessage(10, LogLevel.Information, "Reports go to the folder {Folder}")]
    public static partial void ReportsGoTo(this ILogger log, string folder);

    [LoggerMessage(40, LogLevel.Error, "This node is unhealthy. {Fault} {Cause}")]
    public static partial void Unhealthy(this ILogger log, string fault, string cause);

    [LoggerMessage(30, LogLevel.Warning, "The search of {Archive} is incomplete: {Problem}")]
    public static partial void SearchCut(this ILogger log, string archive, string problem);

    [LoggerMessage(
        31,
        LogLevel.Warning,
        "{Source} did not accept the result of a storage commitment. If it expects a new association, list it in "
            + "Dicom:Devices")]
    public static partial void CommitmentLost(this ILogger log, string source);

    [LoggerMessage(32, LogLevel.Warning, "{Peer} gave no commitment for {SopInstanceUid} of study {StudyId}")]
    public static partial void NotCommitted(this ILogger log, string peer, string sopInstanceUid, long? studyId);

    [LoggerMessage(41, LogLevel.Information, "A file from the import folder {Folder}: {Outcome}")]
    public static partial void Imported(this ILogger log, string folder, ImportState outcome);

    [LoggerMessage(42, LogLevel.Warning, "The import folder {Folder} has a problem. The console's Status tells it")]
    public static partial void ImportFolderFailing(this ILogger log, string folder);

    /// <summary>An outage is told in a line. Anything else is a defect, and keeps its stack trace.</summary>
    public static void Failed(this ILogger log, string activity, Exception error)
    {
        var isExpected = Database.IsOutage(error) || error is Engine.AnalysisCrashedException;
        Failure(log, isExpected ? null : error, activity, error.GetBaseException().Message);
    }

    [LoggerMessage(12, LogLevel.Error, "{Activity} failed: {Cause}")]
    private static partial void Failure(ILogger log, Exception? error, string activity, string cause);
}
