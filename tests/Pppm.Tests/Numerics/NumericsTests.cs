using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Pppm.Numerics;
using Pppm.Tests.Witnesses;

namespace Pppm.Tests.Numerics;

public sealed class NumericsTests
{
    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-12)]
    [InlineData(-0.1249)]
    [InlineData(0.1251)]
    [InlineData(-0.9)]
    [InlineData(30)]
    public void SmallDifferencesMatchMathNet(double x)
    {
        Check.Relative(SpecialFunctions.Expm1(x), Stable.ExpM1(x), 2e-15);
        Check.Relative(SpecialFunctions.Log1p(x), Stable.Log1P(x), 2e-15);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(7)]
    [InlineData(1e8)]
    public void QuadratureIntegratesADecayAndARootExactly(double scale)
    {
        var nodes = SlotQuadrature.Nodes(scale);
        Check.Relative(
            1 - Math.Exp(-scale),
            nodes.Sum(node => node.Weight * scale * Math.Exp(-scale * node.Time)),
            1e-12
        );
        Check.Relative(2 / 3.0, nodes.Sum(node => node.Weight * Math.Sqrt(node.Unread)), 1e-12);
    }

    [Fact]
    public void FrequencyIntervalIsWilsons()
    {
        // With no hits its upper end is z² / (n + z²); 81 of 263 is Newcombe's worked example (1998).
        Assert.Equal(3.841459 / 103.841459, Interval.OfFrequency(0, 100).High, 1e-7);
        Assert.Equal(0.2553, Interval.OfFrequency(81, 263).Low, 5e-5);
        Assert.Equal(0.3662, Interval.OfFrequency(81, 263).High, 5e-5);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    public void NeighbouringStreamsAreUncorrelated(ulong seedStep, ulong indexStep)
    {
        const int Count = 40_000;
        var firsts = Enumerable
            .Range(0, Count + 1)
            .Select(i => new RandomSource(seedStep * (ulong)i, indexStep * (ulong)i).NextUniform())
            .ToList();
        Assert.InRange(Correlation.Pearson(firsts.SkipLast(1), firsts.Skip(1)) * Math.Sqrt(Count), -4.5, 4.5);
        Check.Frequency(0.1, firsts.Count(x => x < 0.1), firsts.Count);
    }

    [Fact]
    public void ASourceWithoutASeedIsRefused() =>
        Assert.Contains(
            "no seed",
            Assert.Throws<InvalidOperationException>(() => default(RandomSource).NextUniform()).Message,
            StringComparison.Ordinal
        );
}
