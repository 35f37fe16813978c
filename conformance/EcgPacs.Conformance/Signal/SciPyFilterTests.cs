using System.Runtime.InteropServices;
using EcgPacs.Signal;

namespace EcgPacs.Conformance.Signal;

public class SciPyFilterTests
{
    private const double RateHz = 500;

    private static readonly Dictionary<string, Func<ReadOnlySpan<float>, float[]>> Filters = new()
    {
        ["butterworth-low"] = IirFilter.Butterworth(12, FilterBand.LowPass(25), RateHz).Apply,
        ["butterworth-high"] = IirFilter.Butterworth(5, FilterBand.HighPass(0.5), RateHz).Apply,
        ["butterworth-band"] = IirFilter.Butterworth(4, FilterBand.BandPass(150, 240), RateHz).Apply,
        ["butterworth-odd-band"] = IirFilter.Butterworth(3, FilterBand.BandPass(0.5, 40), RateHz).Apply,
        ["chebyshev-low"] = IirFilter.ChebyshevII(5, 40, FilterBand.LowPass(45), RateHz).Apply,
        ["chebyshev-high"] = IirFilter.ChebyshevII(4, 30, FilterBand.HighPass(0.5), RateHz).Apply,
        ["chebyshev-band"] = IirFilter.ChebyshevII(5, 40, FilterBand.BandPass(1, 45), RateHz).Apply,
        ["kaiser-low"] = FirFilter.Kaiser(FilterBand.LowPass(35), 10, 80, RateHz).Apply,
        ["kaiser-high"] = FirFilter.Kaiser(FilterBand.HighPass(15), 7, 40, RateHz).Apply,
        ["kaiser-band"] = FirFilter.Kaiser(FilterBand.BandPass(5, 40), 4, 60, RateHz).Apply,
        ["savitzky-golay"] = FirFilter.SavitzkyGolay(11, 3).Apply,
        ["savitzky-golay-long"] = FirFilter.SavitzkyGolay(41, 6).Apply,
    };

    [Fact]
    public async Task Every_filter_gives_the_samples_that_SciPy_gives_within_a_hundredth_of_a_microvolt()
    {
        var python = await Prerequisite.PythonAsync("scipy");
        using var folder = new TemporaryFolder();
        var random = new Random(1);
        float[] samples = [.. Enumerable.Range(0, 5000).Select(index => 2000 * random.NextSingle() + index % 700)];
        File.WriteAllBytes(Path.Combine(folder.Path, "input"), MemoryMarshal.AsBytes<float>(samples));

        await Command.OutputOfAsync(
            python, Path.Combine(AppContext.BaseDirectory, "Signal", "scipy_filter.py"), folder.Path);

        Assert.All(Filters, filter =>
        {
            var expected = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Path.Combine(folder.Path, filter.Key)));
            Assert.Equal(expected.ToArray(), filter.Value(samples), (left, right) => Math.Abs(left - right) < 0.01);
        });
    }
}
