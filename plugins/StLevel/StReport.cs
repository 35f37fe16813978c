using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StLevel;

/// <summary>The measured values, as measurements, findings and notes.</summary>
internal sealed class StReport(Rhythm rhythm, StChanges changes, Criteria criteria, Timeline timeline)
{
    private const int MaxLeadsNamed = 18;

    /// <summary>The first reading after the last lasting change; null if the change outlasts the readings.</summary>
    private StPoint? Recovered
    {
        get
        {
            if (changes.Episode.LastOrDefault() is not { } last)
            {
                return null;
            }

            // The change may go on in readings that are set aside, as after a tachycardia.
            var sign = last.IsElevation ? 1 : -1;
            return last.Lead.Points.Find(point => point.TimeSeconds > last.TimeSeconds
                && sign * point.Level.Y - last.RestMicrovolts < criteria.LimitMicrovolts);
        }
    }

    /// <param name="hasLimits">False if the values cannot be called normal or abnormal.</param>
    public IEnumerable<Measurement> Extremes(bool hasLimits)
    {
        Measurement Extreme(string id, string name, Deviation one, Code code, bool isKey) =>
            Beyond(id, name, one) with
            {
                Code = code,
                Uncertainty = null,
                NormalHigh = hasLimits && isKey ? criteria.LimitMicrovolts : null,
                Prominence = isKey ? Prominence.Key : Prominence.Normal,
            };

        // A lead that is set aside must not be flagged beside a negative verdict.
        var depressions = hasLimits ? changes.JudgedDepressions : changes.Depressions;
        if (depressions.FirstOrDefault() is { } deepest)
        {
            var name = "New ST depression, any shape";
            var deepened = changes.Deepened?.ByLead.Find(one => one.NewMicrovolts > deepest.NewMicrovolts);
            var key = Extreme("maximum-depression", name, deepened ?? deepest, Codes.MaximumStDepression, isKey: true);
            yield return deepened is null || changes.ReachesLimit(deepest) ? key : key with { NormalHigh = null };
            if (hasLimits)
            {
                // With no lead, it is one column in a table of features.
                yield return Beyond("largest-new-depression", name, deepest) with
                {
                    Lead = null,
                    Prominence = Prominence.DataOnly,
                };
            }
        }

        if (changes.NamedElevations.Concat(changes.Elevations).FirstOrDefault() is { } highest)
        {
            var isKey = changes.NamedElevations.Any();
            yield return Extreme(
                "maximum-elevation", "New ST elevation", highest, Codes.MaximumStElevation, isKey);
        }

        if (changes.Episode.FirstOrDefault() is { } onset)
        {
            var rate = rhythm.HeartRateNear(onset.TimeSeconds)!.BeatsPerMinute;
            yield return new("onset-time", "ST onset in the recording", onset.TimeSeconds, "s")
            {
                Lead = onset.Lead.Name,

                // A note gives it as a stage and the time in it.
                Prominence = Prominence.Tabulated,
            };
            yield return new("onset-heart-rate", "Heart rate at the onset", rate, "/min")
            {
                TimeSeconds = onset.TimeSeconds,
            };
        }

        if (Recovered is { } recovered)
        {
            var seconds = Math.Max(0, recovered.TimeSeconds - timeline.ExerciseEndSeconds);
            yield return new("recovery-time", "Time for the ST segment to recover", seconds, "s")
            {
                TimeSeconds = recovered.TimeSeconds,
            };
        }
    }

    public IEnumerable<Measurement> ByLead()
    {
        foreach (var (checkpoint, lead) in from at in timeline.Checkpoints from lead in changes.Leads select (at, lead))
        {
            if (lead.At(checkpoint) is { } point)
            {
                Measurement Of(string id, string name, Estimate value, string unit) => new(id, name, value.Y, unit)
                {
                    Lead = lead.Name,
                    Phase = checkpoint.Phase,
                    TimeSeconds = checkpoint.TimeSeconds,
                    Uncertainty = value.Uncertainty,
                };

                yield return Of("st-level", "ST level", point.Level, "uV") with
                {
                    Code = Codes.StLevel,
                    Prominence = Prominence.Tabulated,
                };
                yield return Of("st-slope", "ST slope", point.Slope, "uV/s") with { Prominence = Prominence.DataOnly };
            }
        }

        foreach (var one in changes.Depressions)
        {
            yield return Beyond("new-depression", "New ST depression", one) with { Prominence = Prominence.Tabulated };
        }
    }

    public IEnumerable<Finding> Findings()
    {
        if (changes.IschemicDepressions.Concat(changes.JudgedDepressions).FirstOrDefault() is { } one
            && one.NewMicrovolts >= criteria.LimitMicrovolts)
        {
            // DICOM CID 3233.
            var (value, code) = criteria.ShapeOf(one.Point.Slope.Y) switch
            {
                Shape.Upsloping => ("upsloping", new Code("122758", "DCM", "ST Depression - Upsloping")),
                Shape.Downsloping => ("downsloping", new Code("122759", "DCM", "ST Depression - Downsloping")),
                _ => ("horizontal", new Code("122757", "DCM", "ST Depression - Horizontal")),
            };
            var text = $"The slope in {changes.LeadScope.TrueName(one.Lead)} is {StText.Slope(one.Point.Slope.Y)} "
                + $"at {timeline.Describe(one.TimeSeconds)}.";
            yield return new Finding("st-shape", "Shape of the ST depression", value, text) { ValueCode = code };
        }
    }

    public IEnumerable<Moment> Moments() => changes.NamedElevations.Take(1)
        .Select(one => new Moment($"Largest ST elevation ({one.Lead.Name})", one.TimeSeconds))
        .Concat(changes.Depressions.Take(1).Where(IsWorthAStrip)
            .Select(one => new Moment($"Largest ST depression ({one.Lead.Name})", one.TimeSeconds)));

    /// <summary>The strip of a slight depression in a tachycardia would show the tachycardia alone.</summary>
    private bool IsWorthAStrip(Deviation one) =>
        one.NewMicrovolts > 0 && (changes.ReachesLimit(one) || changes.TimeScope.OfRhythm(one) is null);

    public IEnumerable<string> Notes()
    {
        if (changes.Leads.FindAll(lead => !lead.IsRead) is { Count: > 0 } unread)
        {
            yield return "Too noisy, or without signal, for part of the test: "
                + $"{string.Join(", ", unread.Take(MaxLeadsNamed).Select(lead => lead.Name))}.";
        }

        if (changes.Episode.FirstOrDefault() is { } onset)
        {
            yield return $"The ST change begins in {onset.Lead.Name} at {timeline.Describe(onset.TimeSeconds)}.";
        }

        if (changes.Episode.Count > 0 && Recovered is null)
        {
            yield return "The ST segment had not recovered at the last reading.";
        }

        if (!timeline.HasRest)
        {
            yield return "No rest was recorded: changes count from the start of the recording.";
        }
    }

    private static Measurement Beyond(string id, string name, Deviation one) =>
        new(id, name, Math.Max(0, one.NewMicrovolts), "uV")
        {
            Lead = one.Lead.Name,
            TimeSeconds = one.TimeSeconds,
            Uncertainty = one.Uncertainty,
        };
}
