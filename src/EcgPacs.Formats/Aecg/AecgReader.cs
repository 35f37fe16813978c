using System.Text.RegularExpressions;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>Reads the rhythm series of an HL7 annotated ECG. Median beats and annotations are passed over.</summary>
internal static partial class AecgReader
{
    public const string RootName = "AnnotatedECG";

    private const string LeadPrefix = "MDC_ECG_LEAD_";
    private const string FilterPrefix = "MDC_ECG_CTL_VBL_ATTR_FILTER_";

    public static RawStudy Read(string path, VoltageUnit? unit)
    {
        var root = XmlFile.Read(path, UseOf);
        var series = root.All("component/series").Where(any => CodeOf(any) == "RHYTHM").ToList();
        var sets = series
            .SelectMany(any => any.All("component/sequenceSet").Select(set => SetOf(set, StartOf(any))))
            .Where(set => set.Leads.Count > 0)
            .ToList();
        if (sets.Count == 0)
        {
            throw new UnreadableStudyException(path, "The aECG has no rhythm waveform. Export it with the rhythm.")
            {
                HasNoWaveform = true,
            };
        }

        if (sets.Exists(set => set.RateHz != sets[0].RateHz))
        {
            throw new InvalidDataException("The waveforms of the aECG have different sampling rates.");
        }

        var zero = sets.Min(set => set.Origin);
        var pieces = sets.SelectMany(set => set.Leads.Select(lead =>
            PieceOf(lead, ((set.Origin - zero)?.TotalSeconds ?? 0) + set.OffsetSeconds, unit)));
        var (leads, strips) = LeadPiece.Assemble([.. pieces], sets[0].RateHz);
        var highPassHz = FilterHz(series[0], "HIGH_PASS");
        var lowPassHz = FilterHz(series[0], "LOW_PASS");
        var header = HeaderOf(path, root, series[0]) with { StartedAt = zero ?? StartOf(root) };
        var hasUnits = sets.SelectMany(set => set.Leads).All(lead => UnitOf(lead["value/scale"]) is not null);
        return new RawStudy(
            header,
            sets[0].RateHz,
            [.. leads.Select(lead => lead with { HighPassHz = highPassHz, LowPassHz = lowPassHz })],
            strips)
        {
            CalibrationProblem = hasUnits || unit is not null
                ? null
                : $"The aECG states no unit of voltage for its scale. {Amplitudes.UnitAdvice}",
        };
    }

    private static XmlUse UseOf(string name) => name switch
    {
        "DIGITS" => XmlUse.Samples,
        "DERIVATION" or "SUBJECTOF" => XmlUse.Skip,
        _ => XmlUse.Keep,
    };

    private static string CodeOf(XmlPart part) => part["code"]?.Attribute("code")?.ToUpperInvariant() ?? "";

    private static double? ValueOf(XmlPart? quantity) => Plausible.Number(quantity?.Attribute("value"));

    private static VoltageUnit? UnitOf(XmlPart? quantity) => VoltageUnit.Parse(quantity?.Attribute("unit"));

    private static double? SecondsOf(XmlPart? quantity) =>
        ValueOf(quantity) * TimeUnit.Seconds(quantity?.Attribute("unit"));

    private static DateTime? StartOf(XmlPart part) =>
        TimeOf(part["effectiveTime/low"] ?? part["effectiveTime/center"] ?? part["effectiveTime"]);

    /// <summary>The time on the device's clock, whatever zone follows it.</summary>
    private static DateTime? TimeOf(XmlPart? time) => Plausible.Time(
        Timestamp().Match(time?.Attribute("value") ?? "").Value,
        "yyyyMMddHHmmss.FFFFFFF", "yyyyMMddHHmm", "yyyyMMddHH", "yyyyMMdd");

    private static SequenceSet SetOf(XmlPart set, DateTime? seriesStart)
    {
        var sequences = set.All("component/sequence").ToList();
        var time = sequences.Find(sequence => CodeOf(sequence) is "TIME_ABSOLUTE" or "TIME_RELATIVE");
        if (SecondsOf(time?["value/increment"]) is not (> 0 and var interval))
        {
            throw new InvalidDataException("A waveform of the aECG states no interval between its samples.");
        }

        var isAbsolute = CodeOf(time!) == "TIME_ABSOLUTE";
        var head = time!["value/head"];
        return new SequenceSet(
            Math.Round(1 / interval, 6),
            (isAbsolute ? TimeOf(head) : null) ?? seriesStart,
            isAbsolute ? 0 : SecondsOf(head) ?? 0,
            sequences.FindAll(sequence => CodeOf(sequence).StartsWith(LeadPrefix, StringComparison.Ordinal)
                && sequence["value/digits"]?.Samples!.Count > 0));
    }

    private static LeadPiece PieceOf(XmlPart lead, double startSeconds, VoltageUnit? unit)
    {
        var label = CodeOf(lead)[LeadPrefix.Length..];
        var scale = lead["value/scale"];
        var origin = lead["value/origin"];
        var scaleUnit = unit ?? UnitOf(scale) ?? VoltageUnit.Microvolt;
        var step = ValueOf(scale) ?? throw new InvalidDataException($"Lead {LeadNames.Clean(label)} has no scale.");
        var offset = (ValueOf(origin) ?? 0) * (unit ?? UnitOf(origin) ?? scaleUnit).Microvolts;
        return new LeadPiece(
            label == "AVRNEG" ? "-aVR" : label,
            startSeconds,
            lead["value/digits"]!.Samples!,
            new Calibration(step * scaleUnit.Microvolts, offset));
    }

    private static double? FilterHz(XmlPart series, string kind) => series.All("controlVariable/controlVariable")
        .Where(filter => CodeOf(filter) == FilterPrefix + kind)
        .SelectMany(filter => filter.All("component/controlVariable"))
        .Where(setting => CodeOf(setting) == FilterPrefix + "CUTOFF_FREQ")
        .Select(cutoff => Plausible.FilterHz(ValueOf(cutoff["value"])))
        .FirstOrDefault();

    private static StudyHeader HeaderOf(string path, XmlPart root, XmlPart series)
    {
        var subject = root["componentOf/timepointEvent/componentOf/subjectAssignment/subject/trialSubject"];
        var person = subject?["subjectDemographicPerson"];
        var id = subject?["id"]?.Attribute("extension");
        var author = series["author/seriesAuthor"];
        var maker = author?["manufacturerOrganization/name"]?.Text;
        var device = $"{maker} {author?["manufacturedSeriesDevice/manufacturerModelName"]?.Text}".Trim();
        return RawStudy.HeaderOf(path, "HL7 aECG") with
        {
            Patient = new Patient
            {
                Id = id,
                Issuer = id is null ? null : subject!["id"]!.Attribute("root"),
                Name = Plausible.Name(
                    person?["name/family"]?.Text ?? person?["name"]?.Text, person?["name/given"]?.Text),
                BirthDate = TimeOf(person?["birthTime"]) is { } born ? DateOnly.FromDateTime(born) : null,
                Sex = Plausible.Sex(person?["administrativeGenderCode"]?.Attribute("code")),
            },
            Device = device.Length > 0 ? LeadNames.Clean(device) : null,
        };
    }

    [GeneratedRegex(@"^[0-9]+(\.[0-9]{1,7})?")]
    private static partial Regex Timestamp();

    /// <summary>Leads that were recorded together, from an offset after their origin.</summary>
    private sealed record SequenceSet(double RateHz, DateTime? Origin, double OffsetSeconds, List<XmlPart> Leads);
}
