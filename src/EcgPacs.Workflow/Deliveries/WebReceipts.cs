using EcgPacs.Workflow.Network;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>What an HTTP status alone says of a delivery that was not confirmed.</summary>
internal static class WebReceipts
{
    public static Receipt OfFailure(WebAnswer answer) => (int)answer.Status switch
    {
        // Such as the sign-in page of a gateway.
        < 300 => new(Outcome.Refused, $"{answer} The answer does not confirm it.") { IsPeersAnswer = false },

        // After a 303 it may have been carried out, and a gateway that gives up does not know.
        303 or 502 or 504 => new(Outcome.Unavailable, answer.ToString()) { IsPeersAnswer = false },
        < 400 or 401 or 407 or 408 or 429 or 503 or 507 => new(Outcome.Unavailable, answer.ToString()),
        403 or 404 or 423 => new(Outcome.Refused, answer.ToString()),
        < 500 => new(Outcome.Rejected, answer.ToString()),
        _ => new(Outcome.Refused, answer.ToString()) { IsPeersAnswer = false },
    };
}
