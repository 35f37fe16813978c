using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>A line of a <see cref="Synopsis"/>.</summary>
/// <param name="Lead">Its first words, which stand out, with their punctuation.</param>
public sealed record SynopsisLine(string Lead, string Text)
{
    public Severity Severity { get; init; }

    public override string ToString() => Wording.Join(" ", Lead, Text);
}

/// <summary>What every format says first, in the same words and order.</summary>
public sealed class Synopsis
{
    public Synopsis(StudyResult result, Signature? signature)
    {
        Assessment = Assessment.Of(result, signature);
        var automatic = Conclusion.Of(result);
        var isSaid = Assessment.Alerts.Any(alert => alert.IsVerdict && alert.Found.Finding.Value == automatic.Verdict);
        Physician = signature is null ? [] : [.. WordsOf(signature)];
        Alerts = [.. Assessment.Alerts.Select(alert => LineOf(alert, signature))];
        Stated = [.. StatedOf(result.Clinical)];
        Details =
        [
            .. signature is null && !isSaid ? [LineOf(automatic)] : Array.Empty<SynopsisLine>(),
            .. Assessment.Reservations.Select(text => new SynopsisLine("Reservation:", text)),
            .. Stated,
            .. result.EstablishedFindings(Codes.TestAdequacy).Select(found => AdequacyOf(found.Finding)),
        ];
        History = signature is null ? [] : [.. HistoryOf(result, signature, isSaid)];
    }

    public Assessment Assessment { get; }

    /// <summary>The physician's conclusion and words; empty until it is signed.</summary>
    public IReadOnlyList<SynopsisLine> Physician { get; }

    public IReadOnlyList<SynopsisLine> Alerts { get; }

    /// <summary>The automatic conclusion until it is signed, the reservations, symptoms and adequacy.</summary>
    public IReadOnlyList<SynopsisLine> Details { get; }

    /// <summary>What the analysis said before the signature.</summary>
    public IReadOnlyList<SynopsisLine> History { get; }

    public IEnumerable<SynopsisLine> Lines => [.. Physician, .. Alerts, .. Details, .. History];

    /// <summary>The symptoms and the reason for stopping, which are among the details.</summary>
    internal IReadOnlyList<SynopsisLine> Stated { get; }

    private static IEnumerable<SynopsisLine> WordsOf(Signature signature)
    {
        yield return LineOf(new Conclusion(signature.Verdict, signature.Interpretation));
        if (signature.AmendmentReason is { } reason)
        {
            yield return new("Amended because:", Wording.Sentence(reason));
        }
    }

    private static SynopsisLine LineOf(Conclusion conclusion) => new($"{conclusion.Headline}.", conclusion.Reason);

    private static SynopsisLine LineOf(Alert alert, Signature? signature)
    {
        var lead = signature is null ? $"{alert.Severity}:" : $"{alert.Severity} (automatic):";
        return new(lead, alert.Statement) { Severity = alert.Severity };
    }

    /// <summary>No program here reads these words, so the physician must see them.</summary>
    private static IEnumerable<SynopsisLine> StatedOf(ClinicalData clinical)
    {
        var angina = clinical.Angina == Angina.NonLimiting ? "angina that did not stop the test" : null;
        if (Wording.Join(", ", [.. clinical.Symptoms, angina]) is { Length: > 0 } symptoms)
        {
            yield return new("Symptoms:", Wording.Sentence(symptoms));
        }

        if (!string.IsNullOrWhiteSpace(clinical.ReasonForStopping))
        {
            yield return new("Reason for stopping:", Wording.Sentence(clinical.ReasonForStopping));
        }
    }

    private static SynopsisLine AdequacyOf(Finding adequacy) => adequacy.Value switch
    {
        "adequate" => new("Adequate test.", adequacy.Text),
        "inadequate" => new("Inadequate test.", adequacy.Text),
        _ => new("Adequacy unknown.", adequacy.Text),
    };

    private static IEnumerable<SynopsisLine> HistoryOf(StudyResult result, Signature signature, bool isVerdictSaid)
    {
        const string Overruled = $"{Overruling.Label}:";
        var automatic = Conclusion.Of(result);
        if (!isVerdictSaid)
        {
            var stands = automatic.Verdict is null || automatic.Verdict == signature.Verdict;
            yield return new(stands ? "Automatic analysis:" : Overruled, automatic.Statement);
        }

        foreach (var alert in Alert.AllOf(result).Where(alert => !alert.IsVerdict && signature.Overrules(alert.Found)))
        {
            yield return new(Overruled, alert.Statement);
        }
    }
}
