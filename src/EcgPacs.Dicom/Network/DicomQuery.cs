using System.Globalization;
using System.IO.Enumeration;

namespace EcgPacs.Dicom;

/// <summary>The attribute matching of C-FIND (PS3.4 C.2.2.2).</summary>
public static class DicomQuery
{
    private static readonly DicomTag StartDate = Tags.ScheduledProcedureStepStartDate;
    private static readonly DicomTag StartTime = Tags.ScheduledProcedureStepStartTime;

    /// <summary>
    /// The attributes that the query asks for, from a candidate that matches it; null if it does not match. A key that
    /// the candidate lacks altogether counts as not supported: it filters nothing, and is returned empty.
    /// </summary>
    public static DicomDataset? Answer(DicomDataset query, DicomDataset candidate)
    {
        var isInPeriod = IsInPeriod(query, candidate);
        var answer = new DicomDataset();
        foreach (var key in query.Where(IsKey))
        {
            var isSettled = isInPeriod == true && (key.Tag == StartDate || key.Tag == StartTime);
            if ((isSettled ? candidate[key.Tag] : AnswerKey(key, candidate[key.Tag])) is not { } value)
            {
                return null;
            }

            answer.Add(value);
        }

        // A query without keys matches nothing (PS3.4 K.4.1.3.1).
        return answer.Count > 0 && isInPeriod != false ? answer : null;
    }

    /// <summary>Whether the query gives a value for a key that such a candidate lacks.</summary>
    public static bool IgnoresKey(DicomDataset query, DicomDataset fullCandidate) =>
        query.Where(IsKey).Any(key => fullCandidate[key.Tag] is { } supported
            ? key.Items.Any(item => IgnoresKey(item, supported.Items is [var first, ..] ? first : []))
            : HasValue(key));

    private static bool HasValue(DicomElement key) => key.Vr.IsText()
        ? !IsUniversal(key)
        : key.Length > 0 || key.Items.Any(item => item.Where(IsKey).Any(HasValue));

    /// <summary>Devices send 0 for a weight or a size that they only want to be told.</summary>
    private static bool IsUnsetMeasure(DicomElement key) =>
        (key.Tag == Tags.PatientWeight || key.Tag == Tags.PatientSize) && Number(key.Text) == 0;

    private static double? Number(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    /// <summary>The others describe the query itself, and must not come back empty (PS3.4 K.4.1.1.3.2).</summary>
    private static bool IsKey(DicomElement element) =>
        element.Tag.Element != 0 && element.Tag != Tags.SpecificCharacterSet
        && element.Tag != Tags.TimezoneOffsetFromUTC;

    /// <summary>
    /// Ranges for both the date and the time of a step are one period, from the first time on the first day to the
    /// last time on the last (PS3.4 table K.6-1). Null if the query has no such period.
    /// </summary>
    private static bool? IsInPeriod(DicomDataset query, DicomDataset step)
    {
        if (query.GetString(StartDate)?.Split('-') is not [var firstDay, var lastDay]
            || query.GetString(StartTime)?.Split('-') is not [var firstTime, var lastTime]
            || step.GetString(StartDate) is not { } day || step.GetString(StartTime) is not { } time)
        {
            return null;
        }

        return (firstDay.Length == 0 || Compare(day + time, firstDay + firstTime) >= 0)
            && (lastDay.Length == 0 || Compare(day + time, lastDay + lastTime) <= 0);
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
        (key.Text.Trim('*').Length == 0 || IsUnsetMeasure(key)) && key.Items.All(item => item.All(IsUniversal));

    private static bool Matches(string key, string value, DicomVr vr) => vr switch
    {
        _ when value.Length == 0 => false,
        DicomVr.DA or DicomVr.TM or DicomVr.DT => key.Split('-') switch
        {
            [var from, var to] => Compare(value, from) >= 0 && Compare(value, to) <= 0,
            _ => Compare(value, key) == 0,
        },
        DicomVr.DS => Number(key) is { } wanted && wanted == Number(value),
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
