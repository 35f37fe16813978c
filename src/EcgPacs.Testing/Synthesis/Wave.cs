namespace EcgPacs.Testing;

/// <summary>One term of a beat: a shape in time, which each lead shows at its own size.</summary>
/// <param name="StartSeconds">Where the shape leaves 0, from the QRS onset.</param>
/// <param name="EndSeconds">Where it is back at 0.</param>
/// <param name="Shape">Its value at a time between the two.</param>
/// <param name="Size">What it is multiplied by in a lead to give µV.</param>
internal sealed record Wave(
    double StartSeconds, double EndSeconds, Func<double, double> Shape, Func<LeadModel, double> Size)
{
    public double Microvolts(LeadModel lead, double seconds) =>
        seconds > StartSeconds && seconds < EndSeconds ? Shape(seconds) * Size(lead) : 0;

    /// <summary>
    /// The hump uᵃ(1 − u)ᵇ with a height of 1. An exponent of 2 gives a boundary that can be seen; one of 4 gives a
    /// join so smooth that it adds nothing to the high-frequency QRS.
    /// </summary>
    public static Wave Hump(double start, double end, int rise, int fall, Func<LeadModel, double> size)
    {
        var top = rise / (double)(rise + fall);
        var scale = 1 / (Power(top, rise) * Power(1 - top, fall));
        return new Wave(start, end, Shape, size);

        double Shape(double seconds)
        {
            var u = (seconds - start) / (end - start);
            return scale * Power(u, rise) * Power(1 - u, fall);
        }
    }

    /// <summary>0 up to one value and 1 from another, with no jump in slope or curvature.</summary>
    public static double Step(double value, double from, double to)
    {
        var u = Math.Clamp((value - from) / (to - from), 0, 1);
        return u * u * u * (10 + u * (6 * u - 15));
    }

    private static double Power(double value, int exponent)
    {
        var result = 1.0;
        for (var index = 0; index < exponent; index++)
        {
            result *= value;
        }

        return result;
    }
}
