using MathNet.Numerics.LinearAlgebra;

namespace EcgPacs.Plugins.QrsMorphology;

/// <summary>The mixtures of the leads that hold most of the QRS complex's energy.</summary>
internal static class PrincipalComponents
{
    /// <summary>A component with less than this share of the first one's energy is rounding error.</summary>
    private const double LeastEnergyShare = 1e-6;

    /// <summary>
    /// The weights of the first two components, or of one if the leads are all alike. A component's sign is arbitrary,
    /// so each is turned to have its largest deflection upward. The PQ level is the origin, so no mean is removed.
    /// </summary>
    public static List<double[]> Of(IReadOnlyList<Trace> leads)
    {
        var qrs = Matrix<double>.Build.DenseOfRows(leads.Select(lead =>
            lead.Microvolts[lead.Between(lead.OnsetMs, lead.OffsetMs)].Select(microvolts => (double)microvolts)));
        var rows = qrs.EnumerateRows().ToList();
        var eigen = Matrix<double>.Build.Dense(rows.Count, rows.Count, (row, column) => rows[row] * rows[column])
            .Evd(Symmetricity.Symmetric);
        var energies = eigen.EigenValues.Real();
        return
        [
            .. Enumerable.Range(0, leads.Count)
                .OrderByDescending(index => energies[index])
                .Take(2)
                .Where(index => energies[index] > LeastEnergyShare * energies.Maximum())
                .Select(index => eigen.EigenVectors.Column(index))
                .Select(weights => (weights * Math.Sign((weights * qrs).MaxBy(Math.Abs))).ToArray()),
        ];
    }

    public static Trace Project(IReadOnlyList<Trace> leads, double[] weights)
    {
        var mixed = new float[leads[0].Microvolts.Length];
        foreach (var (lead, weight) in leads.Zip(weights))
        {
            for (var index = 0; index < mixed.Length; index++)
            {
                mixed[index] += (float)weight * lead.Microvolts[index];
            }
        }

        var unfiltered = leads.Select(lead => lead.Unfiltered).OfType<Trace>().ToList();
        var noises = leads.Zip(weights, (lead, weight) => weight * lead.NoiseMicrovolts);
        return leads[0] with
        {
            Microvolts = mixed,
            NoiseMicrovolts = noises.Aggregate(0.0, double.Hypot),
            Unfiltered = unfiltered.Count > 0 ? Project(unfiltered, weights) : null,
        };
    }
}
