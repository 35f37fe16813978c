namespace EcgPacs.Learning;

/// <summary>What a model makes of one patient. Check the state of its inputs before you show it.</summary>
/// <param name="Probability">The probability of the outcome, from 0 to 1.</param>
/// <param name="Inputs">Each column that the model uses, the largest contribution first.</param>
public sealed record Prediction(double Probability, IReadOnlyList<Contribution> Inputs);

/// <summary>The part of one column in a prediction.</summary>
/// <param name="Column">The name of the column.</param>
/// <param name="Name">What a reader sees.</param>
/// <param name="Value">The patient's value; null if it is unknown.</param>
/// <param name="LogOdds">What it adds to the log odds of the average patient in training.</param>
/// <param name="State">Whether the model has seen such values.</param>
public sealed record Contribution(string Column, string Name, double? Value, double LogOdds, InputState State);

/// <summary>How a value compares with those that a model was trained on, from best to worst.</summary>
public enum InputState
{
    /// <summary>Within their range.</summary>
    InRange,

    /// <summary>Beyond their range by a quarter of its width at most.</summary>
    NearRange,

    /// <summary>Further out, or a category that does not exist. The prediction is not to be trusted.</summary>
    OutOfRange,

    /// <summary>Unknown, or without a logarithm. The mean in training stood in for it.</summary>
    Missing,
}
