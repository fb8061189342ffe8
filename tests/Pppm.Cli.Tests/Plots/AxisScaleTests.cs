using Pppm.Cli.Plots;

namespace Pppm.Cli.Tests.Plots;

public class AxisScaleTests
{
    [Theory]
    [InlineData(true, 1e-12, 1e3, "10⁻¹² 10⁻⁹ 10⁻⁶ 10⁻³ 10⁰ 10³")]
    [InlineData(true, 0.01, 0.3, "0.01 0.02 0.05 0.1 0.2")]
    [InlineData(true, 0.05, 0.2, "0.05 0.10 0.15 0.20")]
    [InlineData(true, 4, 64, "4 8 16 32 64")]
    [InlineData(false, -0.2, 0.4, "−0.2 −0.1 0 0.1 0.2 0.3 0.4")]
    [InlineData(false, 1e9, 4e9, "1.0×10⁹ 1.5×10⁹ 2.0×10⁹ 2.5×10⁹ 3.0×10⁹ 3.5×10⁹ 4.0×10⁹")]
    [InlineData(false, 0, 2, "0 1 2")]
    public void LabelsAreRoundNumbers(bool log, double low, double high, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                new AxisScale(new("", log), [low, high], 0).Ticks(6).Select(tick => tick.Label).OfType<string>()
            )
        );

    [Fact]
    public void ALogAxisPutsTicksAndValuesAtTheirLogarithms()
    {
        AxisScale scale = new(new("", Log: true), [0, -1, double.NaN, 0.01, 100], 0);
        Assert.Equal(0.75, scale.Position(10), 12);
        Assert.Equal(0.75, scale.Ticks(6).Single(tick => tick.Label == "10").Position, 12);
        Assert.Equal(0.30103 / 4, scale.Ticks(6)[1].Position, 5);
        Assert.Equal(double.NaN, scale.Position(0));
    }
}
