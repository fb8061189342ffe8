using CsCheck;
using Pppm.Rates;
using Pppm.Tests.Witnesses;
using Check = Pppm.Tests.Witnesses.Check;

namespace Pppm.Tests.Rates;

public sealed class RatePropertyTests
{
    private const double Slack = 1 + 2e-10;
    private static readonly Scheme Multipulse = SchemeCatalogue.Named("multipulse");
    private static readonly Scheme Hadamard = SchemeCatalogue.Named("hadamard");

    // Half of the points lie where the codes are in use, at a few photons a codeword.
    private static readonly Gen<OperatingPoint> AnyPoint = Gen.Select(
        Gen.Int[-12_000, 2_000],
        Gen.Int[-1_000, 2_000],
        Gen.Int[1, 20],
        Gen.Bool,
        (wide, near, n, inUse) =>
            new OperatingPoint(inUse ? double.Exp10(near / 1000.0) / (1 << n) : double.Exp10(wide / 1000.0))
            {
                Modes = 1 << n,
            }
    );

    [Fact]
    public void NoRateExceedsHolevo() => ForAll(300, point =>
        {
            var holevo = SchemeCatalogue.Named("holevo").Rate(new(point.Energy)).Rate;
            Assert.All(SchemeCatalogue.Listed, scheme =>
                Assert.InRange(scheme.Rate(scheme.Restrict(point)).Rate, double.Epsilon, holevo)
            );
        });

    [Fact]
    public void MorePulsesNeverLowerTheRateAndEveryOptimumIsProven() => ForAll(60, point =>
        {
            var last = 0.0;
            foreach (var pulses in ((int[])[1, 2, 3, 9, 64]).Where(pulses => pulses <= point.Modes))
            {
                var result = Multipulse.Rate(point with { Pulses = pulses });
                Assert.True(
                    result.Rate * Slack >= last && result.DualityGap is null or <= 1e-10 && result.Caveat is null,
                    $"{result}"
                );
                last = result.Rate;
            }
        });

    [Theory]
    [InlineData("multipulse 0.21544346900318867 modes=128 pulses=31")]
    [InlineData("multipulse 1 modes=64 pulses=64")]
    [InlineData("multipulse 0.1 modes=512 pulses=32 noise=3")]
    public void WeightsConvergeWhereRarePatternsKeepSmallOnesAlive(string point) =>
        Assert.InRange(Assert.NotNull(Points.Rate(point).DualityGap), 0, 1e-10);

    [Fact]
    public void NoOtherWeightsBeatTheOptimum()
    {
        var best = Points.Rate("multipulse 0.5 modes=16 pulses=8");
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var weights = best.Weights?.Select(weight =>
                    (weight + (1e-4 * random.NextDouble())) * (1 + (0.01 * random.NextDouble()))
                )
                .ToArray()
                ?? [];
            Assert.InRange(
                Multipulse
                    .Rate(best.Point with { Weights = [.. weights.Select(weight => weight / weights.Sum())] })
                    .Rate,
                0.99 * best.Rate,
                Slack * best.Rate
            );
        }
    }

    [Fact]
    public void SoftIsNeverBelowHard() =>
        ForAll(200, point =>
            Assert.All([Hadamard, Multipulse], scheme =>
                Assert.True(scheme.Rate(point with { Soft = true }).Rate * Slack >= scheme.Rate(point).Rate)
            )
        );

    [Fact]
    public void OnePulseIsHadamard() => ForAll(100, point =>
        {
            var hadamard = Hadamard.Rate(point).Rate;
            Check.Relative(hadamard, Multipulse.Rate(point with { Pulses = 1 }).Rate, 1e-12);
            Check.Relative(hadamard, SchemeCatalogue.Named("pppm").Rate(point with { P = 1 }).Rate, 1e-12);
        });

    [Theory]
    [InlineData("ppm", 1e-5)]
    [InlineData("pppm", 0.1)]
    [InlineData("multipulse", 0.003)]
    [InlineData("hadamard", 30)]
    public void TheChosenModesAreTheBestOfAll(string name, double energy) =>
        Assert.Equal(
            Enumerable.Range(1, 20).Max(n => Points.Rate($"{name} {energy} modes={1 << n}").Rate),
            Points.Rate($"{name} {energy}").Rate
        );

    [Theory]
    [InlineData("dolinar 0.1")]
    [InlineData("ook 0.1")]
    [InlineData("ternary 0.1")]
    [InlineData("ppm 0.1 modes=16")]
    [InlineData("pppm 0.1 modes=16")]
    [InlineData("pppm 1e-7 modes=1024 p=0.5")]
    [InlineData("multipulse 0.1 modes=32 pulses=5")]
    public void FadingNoiseReturnsTheIdealRate(string point) =>
        Check.Relative(Points.Rate(point).Rate, Points.Rate(point + " noise=1e-19").Rate, 1e-9);

    [Fact]
    public void ManySlicesApproachContinuousReading() =>
        Check.Relative(Points.Rate("pppm 0.1 modes=16").Rate, Points.Rate("pppm 0.1 modes=16 steps=100000").Rate, 1e-5);

    // From a separate quadrature over the click times, with the loop's bias stepped through its differential equation.
    [Theory]
    [InlineData("pppm 0.01 modes=64 p=1 noise=0.001", 0.04497290)]
    [InlineData("pppm 0.01 modes=64 p=1 noise=0.03", 0.01929813)]
    [InlineData("pppm 0.004 modes=256 p=1 noise=0.03", 0.004241101)]
    [InlineData("pppm 0.05 modes=64 p=1 noise=0.1", 0.04245507)]
    public void CombiningWithFalseClicksMatchesDirectIntegration(string point, double expected) =>
        Check.Relative(expected, Points.Rate(point).Rate, 1e-5);

    [Fact]
    public void NoLightCarriesNothing() => Assert.All(SchemeCatalogue.All, scheme =>
        {
            Assert.Equal(0, scheme.Rate(new(0)).Rate);
            Assert.Equal(0, scheme.Rate(new(1) { Hardware = new() { Efficiency = 0 } }).Rate);
        });

    private static void ForAll(int count, Action<OperatingPoint> property)
    {
        var random = new PCG(1, 2026);
        Assert.All(Enumerable.Range(0, count).Select(_ => AnyPoint.Generate(random, null, out var _)), property);
    }
}
