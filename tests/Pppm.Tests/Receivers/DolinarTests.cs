using System.Numerics;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;
using Pppm.Simulation;
using Pppm.Tests.Witnesses;

namespace Pppm.Tests.Receivers;

public sealed class DolinarTests
{
    [Theory]
    [InlineData(0.001)]
    [InlineData(0.1)]
    [InlineData(1)]
    [InlineData(2)]
    public void ErrorRateMeetsTheHelstromBound(double energy)
    {
        var helstrom = (1 - Math.Sqrt(1 - Math.Exp(-4 * energy))) / 2;
        foreach (var (engine, codewords) in new[] { (Engine.Fast, 3_000_000), (Engine.Reference, 200_000) })
        {
            Check.Frequency(
                helstrom,
                Points.Simulate($"dolinar {energy}", codewords, engine: engine).Count(1, "one_wrong"),
                codewords,
                $"{engine}"
            );
        }
    }

    [Theory]
    [InlineData(0.3, 0.3, 0.05, 0.9, null)]
    [InlineData(0.4, 1.6, 0, 1, null)]
    [InlineData(1.5, 0.5, 0.01, 0.97, null)]
    [InlineData(0.3, 0.3, 0, 1, 1.0)]
    [InlineData(0.8, 0.6, 0.02, 0.95, 0.4)]
    public void DetectorAndTheoryMatchASteppedMarkovChain(
        double photons,
        double design,
        double noise,
        double visibility,
        double? cap
    )
    {
        const int Trials = 150_000;
        var hardware = new Hardware
        {
            Noise = noise,
            Visibility = visibility,
            MaxDisplacement = cap,
        };
        var bias = new SteppedLoop(design, hardware, 4000).Bias(Math.Sqrt(photons));
        Assert.Equal(bias, new BiasCurve(photons, noise, design + noise, visibility, cap).At(1), 2e-6);
        Check.Frequency((1 + bias) / 2, CountRight(hardware, Math.Sqrt(photons), design, Trials), Trials);
    }

    [Fact]
    public void ATurnedPulseActsAsLowerVisibility()
    {
        const int Trials = 150_000;
        Check.Frequency(
            (1 + Textbook.Bias(0.5, 1, Math.Sqrt(0.5))) / 2,
            CountRight(Hardware.Ideal, new(0.5, 0.5), 1, Trials),
            Trials
        );
    }

    [Theory]
    [InlineData(0.2, 0, null)]
    [InlineData(0, 0.15, null)]
    [InlineData(0.03, 0.5, 5.0)]
    [InlineData(1, 1, null)]
    public void DeadTimeAndDelayMatchASteppedSimulation(double deadTime, double delay, double? cap)
    {
        const int Stepped = 20_000;
        const int Trials = 150_000;
        var hardware = new Hardware
        {
            DeadTime = deadTime,
            FeedbackDelay = delay,
            MaxDisplacement = cap,
            Noise = 0.01,
        };
        var loop = new SteppedLoop(0.5, hardware, 500);
        var random = new Random(1);
        var right = Enumerable.Range(0, Stepped).Count(_ => loop.Read(Math.Sqrt(0.5), 1, random) > 0);
        Check.SameFrequency(right, Stepped, CountRight(hardware, Math.Sqrt(0.5), 0.5, Trials), Trials);
        Assert.True(right < 0.94 * Stepped, "The imperfection must show, against 0.96 without it.");
    }

    [Theory]
    [InlineData(null)]
    [InlineData(3)]
    public void VacuumOrPulseDetectorHasTheTextbookChances(int? steps)
    {
        const int Trials = 150_000;
        var detector = new VacuumOrPulseDetector(new() { Efficiency = 0.8 }, steps);
        var random = new RandomSource(1);
        var signs = Enumerable.Range(0, Trials).Select(_ => detector.Read(new(-1), 2, ref random)?.Sign).ToList();
        var (right, wrong) = Textbook.VacuumOrPulse(0.8, 1.6, steps);
        Check.Frequency(right, signs.Count(sign => sign == -1), Trials);
        Check.Frequency(wrong, signs.Count(sign => sign == 1), Trials);
    }

    private static int CountRight(Hardware hardware, Complex amplitude, double design, int trials)
    {
        var detector = new DolinarDetector(hardware);
        var random = new RandomSource(2);
        return Enumerable.Range(0, trials).Count(_ => detector.Read(new(amplitude), design, ref random) > 0);
    }
}
