using EcgPacs.Sdk;

namespace EcgPacs.Plugins.Exercise;

/// <summary>The load of a stage: as stated, else from the protocol and the ACSM's equations.</summary>
/// <param name="Sources">A sentence for each value that was not stated, on where it comes from.</param>
internal sealed record Workload(Stage Stage, IReadOnlyList<string> Sources)
{
    private const double KmPerMile = 1.609344;

    /// <summary>The oxygen uptake of one metabolic equivalent, in mL/kg/min.</summary>
    private const double RestingUptake = 3.5;

    private static readonly double[] BruceMilesPerHour = [1.7, 2.5, 3.4, 4.2, 5.0, 5.5, 6.0];

    public static Workload Of(Stage stage, ClinicalData clinical)
    {
        List<string> sources = [];
        if (clinical.Protocol == "Bruce" && stage.Number is >= 1 and <= 7 and int number
            && stage is { SpeedKmPerHour: null, GradePercent: null, PowerWatts: null })
        {
            stage = stage with
            {
                SpeedKmPerHour = BruceMilesPerHour[number - 1] * KmPerMile,
                GradePercent = 8 + 2 * number,
            };
            sources.Add("Speed and grade are those of the Bruce protocol.");
        }

        if (stage is { Mets: null, SpeedKmPerHour: > 0 and double speed, GradePercent: >= 0 and double grade })
        {
            var metresPerMinute = speed * 1000 / 60;
            var uptake = RestingUptake + 0.1 * metresPerMinute + 1.8 * metresPerMinute * grade / 100;
            stage = stage with { Mets = uptake / RestingUptake };
            sources.Add("METs are estimated by the ACSM walking equation.");
        }
        else if (stage is { Mets: null, PowerWatts: { } watts } && clinical.WeightKg is > 0 and double kg)
        {
            stage = stage with { Mets = (2 * RestingUptake + 10.8 * watts / kg) / RestingUptake };
            sources.Add("METs are estimated by the ACSM leg cycling equation.");
        }

        return new Workload(stage, sources);
    }
}
