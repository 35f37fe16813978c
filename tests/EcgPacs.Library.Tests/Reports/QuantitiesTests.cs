using CsCheck;
using EcgPacs.Sdk;

namespace EcgPacs.Reports.Tests;

public class QuantitiesTests
{
    [Theory]
    [InlineData(-183.4, "uV", "-183 µV")]
    [InlineData(-0.01, "uV", "0 µV")]
    [InlineData(9.53, "min", "9:32 min")]
    [InlineData(599.8, "s", "10:00 min")]
    [InlineData(1.62, "uV.min", "1.6 µV·min")]
    [InlineData(0.004321, "1", "0.0043")]
    [InlineData(27216.4, "mm[Hg]/min", "27216 mmHg/min")]
    [InlineData(10.14, "[MET]", "10.1 METs")]
    [InlineData(250, "ms2", "250 ms²")]
    [InlineData(3, "{beats}", "3 beats")]
    public void Prints_a_value_with_its_unit(double value, string unit, string text) =>
        Assert.Equal(text, Quantities.Text(new Measurement("x", "X", value, unit)));

    [Theory]
    [InlineData("ST level", "V5", "stage-2", "ST level, V5, stage 2")]
    [InlineData("Heart-rate recovery", null, "recovery-1min", "Heart-rate recovery, 1 min")]
    [InlineData("Duke score", null, null, "Duke score")]
    public void Labels_a_value_with_its_lead_and_phase(string name, string? lead, string? phase, string label) =>
        Assert.Equal(label, Quantities.Label(new Measurement("x", name, 1, "1") { Lead = lead, Phase = phase }));

    [Fact]
    public void An_st_level_is_never_finer_than_a_microvolt() =>
        Assert.Equal("0.001 mV", Quantities.Text(new Measurement("x", "X", 0.62, "uV") { Code = Codes.StLevel }));

    [Fact]
    public void A_value_and_its_uncertainty_have_the_same_decimals() =>
        Assert.Equal("7.0 ± 2.2 mm", Quantities.Text(new Measurement("x", "X", 7.01, "mm") { Uncertainty = 2.2 }));

    [Fact]
    public void Rounding_never_carries_a_value_across_its_limit() => Gen.Int[84_000, 86_000].Check(
        500,
        thousandths =>
        {
            var measurement = new Measurement("x", "X", thousandths / 1000.0, "%") { NormalLow = 85 };
            Assert.Equal(thousandths < 85_000, Quantities.Rounded(measurement) < 85);
        });
}
