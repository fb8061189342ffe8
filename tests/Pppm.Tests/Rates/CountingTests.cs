using MathNet.Numerics.Distributions;
using Pppm.Tests.Witnesses;

namespace Pppm.Tests.Rates;

/// <summary>The closed forms with photon counts, against brute force and at their limits.</summary>
public sealed class CountingTests
{
    [Theory]
    [InlineData(0.9, 0.3)]
    [InlineData(3, 2)]
    [InlineData(2, 1e-6)]
    public void CountingPpmIsTheSumOverAllCounts(double photons, double noise)
    {
        var bits = 0.0;
        foreach (var index in Enumerable.Range(0, 40 * 40))
        {
            var (lit, dark) = Math.DivRem(index, 40);
            var chance = Poisson.PMF(photons + noise, lit) * Poisson.PMF(noise, dark);
            bits += chance * (1 - Math.Log2(1 + Math.Pow(1 + (photons / noise), dark - lit)));
        }

        Check.Relative(bits / 2, Points.Rate($"ppm {photons / 2} modes=2 noise={noise} pnr").Rate, 1e-11);
    }

    // Far below the noise, a pulse tells S²/2ν nats, less the share 1/N that any codeword would explain.
    [Theory]
    [InlineData(1e-12, 0.5)]
    [InlineData(1e-30, 10)]
    public void FaintLightKeepsItsDigits(double energy, double noise)
    {
        Check.Relative(
            Math.Pow(8 * energy, 2) / (2 * noise) * 7 / 8 / 8 / Math.Log(2),
            Points.Rate($"ppm {energy} modes=8 noise={noise} pnr").Rate,
            1e-9
        );
        Check.Relative(
            2 * energy / (1 + (2 * noise)) / Math.Log(2),
            Points.Rate($"homodyne-bpsk {energy} noise={noise}").Rate,
            1e-9
        );
        Check.Relative(
            2 * energy / (1 + noise) / Math.Log(2),
            Points.Rate($"kennedy {energy} noise={noise} pnr applied-displacement=1").Rate,
            1e-6
        );
    }

    [Theory]
    [InlineData("ppm 1e9 modes=8 noise=10 pnr", 0.375)]
    [InlineData("ppm 30 modes=8 noise=1e-9 pnr", 0.375)]
    [InlineData("ook 1e9 noise=10 pnr", 1)]
    [InlineData("ook 1e6 extinction=3 pnr", 1)]
    [InlineData("kennedy 1e9", 1)]
    [InlineData("kennedy 1e6 visibility=0.5 pnr", 1)]
    [InlineData("homodyne-bpsk 1e9", 1)]
    public void BrightLightFillsTheAlphabet(string point, double bits) =>
        Check.Relative(bits, Points.Rate(point).Rate, 1e-9);

    [Fact]
    public void CountsNeverCarryLessThanClicks()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 40; trial++)
        {
            var scheme = random.GetItems(
                ["ook {0}", "kennedy {0}", "ppm {0} modes=32", "green-machine {0} modes=1024 pulses=1"],
                1
            )[0];
            var point =
                scheme.Replace("{0}", $"{double.Exp10((7 * random.NextDouble()) - 6)}", StringComparison.Ordinal)
                + $" noise={double.Exp10((9 * random.NextDouble()) - 8)}";
            var holevo = Points.Rate($"holevo {point.Split(' ')[1]}").Rate;
            Assert.InRange(Points.Rate(point + " pnr").Rate, Points.Rate(point).Rate * (1 - 1e-9), holevo);
        }
    }
}
