namespace EcgPacs.Learning;

/// <summary>
/// A feature in a model. It adds coefficient × (feature − mean) / standard deviation to the log odds.
/// </summary>
public sealed record Term : Feature
{
    /// <summary>The share of the training range by which a value may pass it and still be judged.</summary>
    private const double Reach = 0.25;

    /// <summary>The log odds for each standard deviation of the feature.</summary>
    public required double Coefficient { get; init; }

    /// <summary>The mean of the feature in training. It stands in for a missing value.</summary>
    public required double Mean { get; init; }

    /// <summary>The standard deviation of the feature in training; above 0.</summary>
    public required double StandardDeviation { get; init; }

    /// <summary>The least value of the feature in training; for a category, of its column.</summary>
    public required double Minimum { get; init; }

    /// <summary>The greatest value of the feature in training; for a category, of its column.</summary>
    public required double Maximum { get; init; }

    internal double LogOdds(double value) =>
        Of(value) is var feature && double.IsNaN(feature) ? 0 : Coefficient * (feature - Mean) / StandardDeviation;

    internal InputState StateOf(double value)
    {
        if (double.IsNaN(Of(value)))
        {
            return InputState.Missing;
        }

        if (Category is not null)
        {
            return double.IsInteger(value) && value >= Minimum && value <= Maximum
                ? InputState.InRange
                : InputState.OutOfRange;
        }

        var excess = Math.Max(Minimum - Of(value), Of(value) - Maximum);
        return excess <= 0 ? InputState.InRange
            : excess <= Reach * (Maximum - Minimum) ? InputState.NearRange
            : InputState.OutOfRange;
    }
}
