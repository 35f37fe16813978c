using EcgPacs.Server.Web.Studies;
using EcgPacs.Workflow;

namespace EcgPacs.Server.Tests;

public sealed class DisplayFilterTests
{
    private const int RateHz = 500;

    [Theory]
    [InlineData(false, null, 50, 1)]
    [InlineData(false, 50, 50, 0)]
    [InlineData(false, 60, 60, 0)]
    [InlineData(false, 50, 20, 1)]
    [InlineData(true, null, 100, 0)]
    [InlineData(true, 60, 1, 1)]
    public void A_tone_is_taken_out_or_passes_undelayed(bool muscle, int? mainsHz, double toneHz, double gain)
    {
        float[] tone =
            [.. Enumerable.Range(0, 10 * RateHz).Select(at => (float)Math.Sin(Math.Tau * toneHz * at / RateHz))];

        var shown = new DisplayFilter(muscle, mainsHz).Apply(tone, 4 * RateHz, 5 * RateHz, RateHz);

        Assert.Equal(RateHz, shown.Length);
        Assert.All(shown.Index(), one => Assert.Equal(gain * tone[(4 * RateHz) + one.Index], one.Item, 0.01));
    }

    [Fact]
    public void Only_a_filter_that_acts_is_named()
    {
        Assert.Equal(["muscle 40 Hz", "mains 60 Hz"], new DisplayFilter(true, 60).Names(RateHz));
        Assert.Equal(["muscle 40 Hz"], new DisplayFilter(true, 60).Names(100));
        Assert.Single(new DisplayFilter(true, 50).Apply([1], 0, 1, RateHz));
        Assert.Throws<BadInputException>(() => new DisplayFilter(MainsHz: 55).Names(RateHz));
    }
}
