using System.IO.Enumeration;

namespace EcgPacs.Dicom;

/// <summary>The attribute matching of C-FIND (PS3.4 C.2.2.2).</summary>
public static class DicomQuery
{
    /// <summary>
    /// The attributes that the query asks for, from a candidate that matches it; null if it does not match. A key that
    /// the candidate lacks altogether counts as not supported: it filters nothing, and is returned empty.
    /// </summary>
    public static DicomDataset? Answer(DicomDataset query, DicomDataset candidate)
    {
        var answer = new DicomDataset();
        foreach (var key in query.Where(key => key.Tag != Tags.SpecificCharacterSet && key.Tag.Element != 0))
        {
            if (AnswerKey(key, candidate[key.Tag]) is not { } value)
            {
                return null;
            }

            answer.Add(value);
        }

        return answer;
    }

    private static DicomElement? AnswerKey(DicomElement key, DicomElement? value)
    {
        if (value is null)
        {
            return new DicomElement(key.Tag, key.Vr, ReadOnlyMemory<byte>.Empty);
        }

        if (key.Items is not [{ Count: > 0 } wanted, ..])
        {
            return IsUniversal(key) || value.Text.Split('\\').Any(text => Matches(key.Text, text, value.Vr))
                ? value
                : null;
        }

        var items = value.Items.Select(item => Answer(wanted, item)).OfType<DicomDataset>().ToList();
        return items.Count > 0 || IsUniversal(key) ? new DicomElement(key.Tag, items) : null;
    }

    private static bool IsUniversal(DicomElement key) =>
        key.Text.Trim('*').Length == 0 && key.Items.All(item => item.All(IsUniversal));

    private static bool Matches(string key, string value, DicomVr vr) => vr switch
    {
        _ when value.Length == 0 => false,
        DicomVr.DA or DicomVr.TM or DicomVr.DT => key.Split('-') switch
        {
            [var from, var to] => Compare(value, from) >= 0 && Compare(value, to) <= 0,
            _ => Compare(value, key) == 0,
        },
        DicomVr.UI => key.Split('\\').Contains(value),

        // Devices ask for "Sample*^*" and the like, whichever components the name has.
        DicomVr.PN => HasPattern(key.TrimEnd('^'), value.TrimEnd('^'), ignoreCase: true)
            || Enumerable.Range(1, 4).Any(count => HasPattern(key, value + new string('^', count), ignoreCase: true)),
        _ => key.Split('\\').Any(pattern => HasPattern(pattern, value, ignoreCase: false)),
    };

    /// <summary>
    /// Compares to the precision of the bound, so that "1030" takes in all of that minute and "" everything.
    /// </summary>
    private static int Compare(string value, string bound) =>
        string.CompareOrdinal(value.PadRight(bound.Length, '0'), 0, bound, 0, bound.Length);

    private static bool HasPattern(string pattern, string value, bool ignoreCase) =>
        FileSystemName.MatchesSimpleExpression(pattern, value, ignoreCase);
}
