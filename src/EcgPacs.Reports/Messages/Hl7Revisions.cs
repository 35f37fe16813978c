using EcgPacs.Hl7;
using static EcgPacs.Hl7.Hl7Field;

namespace EcgPacs.Reports;

/// <summary>Turns a message of <see cref="Hl7Results"/> into what one receiver needs, by what it has.</summary>
public static class Hl7Revisions
{
    /// <param name="replaces">The version that the receiver has; null if none.</param>
    /// <param name="hasFinalResult">Whether that is signed, so that another signed one is a correction.</param>
    public static void Relate(Hl7Message message, ReportIds? replaces, bool hasFinalResult)
    {
        SetFinalStatus("OBR", 25);
        SetFinalStatus("OBX", 11);
        if (message.Find("TXA") is { } document)
        {
            SetEvent(message, replaces is null ? "T02" : "T10", "MDM_T02");
            document[13] = replaces is null ? default : Hl7Results.DocumentNumber(replaces);
        }

        void SetFinalStatus(string segmentName, int field)
        {
            foreach (var segment in message.All(segmentName).Where(segment => segment[field].Value is "F" or "C"))
            {
                segment[field] = hasFinalResult ? "C" : "F";
            }
        }
    }

    /// <summary>An ORU with the same observations as wrong, or the MDM^T11 that cancels a document.</summary>
    /// <param name="hasFinalResult">Whether the receiver has a signed version, which only a correction changes.</param>
    /// <param name="remark">Why, in the 30 characters of TXA-21.</param>
    public static Hl7Message Retraction(
        Hl7Message sent, bool hasFinalResult, string remark, string controlId, DateTimeOffset createdAt)
    {
        sent.Header[7] = Hl7Time.Format(createdAt);
        sent.Header[10] = controlId;
        foreach (var request in sent.All("OBR"))
        {
            request[22] = Hl7Time.Format(createdAt);
            request[25] = hasFinalResult ? "C" : UnsignedStatusOf(request);
        }

        return sent.Find("TXA") is { } document ? Cancelled(sent, document, remark) : Wrong(sent, remark);
    }

    /// <summary>Names the patient by the ID that survived a merge.</summary>
    public static void Readdress(Hl7Message message, string patientId, string? issuer)
    {
        var patient = message.Find("PID")!;
        patient[3] = Components(patientId, null, null, Hl7Results.Issuer(issuer), patient[3].Component(5));
    }

    private static string UnsignedStatusOf(Hl7Segment request) => request[25].Value == "R" ? "R" : "P";

    private static Hl7Message Wrong(Hl7Message result, string remark)
    {
        foreach (var observation in result.All("OBX"))
        {
            // A flag could raise an alarm again, and a PDF be filed again.
            observation[8] = default;
            observation[5] = observation[2].Value is "ED" or "RP" ? default : observation[5];
            observation[11] = "W";
        }

        var segments = result.Segments.ToList();
        segments.Insert(segments.FindIndex(one => one.Name == "OBR") + 1, new("NTE") { [1] = "1", [3] = remark });
        return new(segments);
    }

    private static Hl7Message Cancelled(Hl7Message message, Hl7Segment document, string remark)
    {
        SetEvent(message, "T11", "MDM_T01");
        message.Find("EVN")![2] = message.Header[7];
        document[13] = default;
        document[19] = "CA";
        document[21] = remark;
        return new(message.Segments.Where(segment => segment.Name != "OBX"));
    }

    /// <param name="structure">It is left out in a version that has none.</param>
    private static void SetEvent(Hl7Message message, string trigger, string structure)
    {
        message.Header[9] = Components("MDM", trigger, message.Header[9][3] is null ? null : structure);
        message.Find("EVN")![1] = trigger;
    }
}
