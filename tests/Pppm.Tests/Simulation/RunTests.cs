using MathNet.Numerics.Statistics;
using Pppm.Simulation;
using Pppm.Tests.Witnesses;

namespace Pppm.Tests.Simulation;

public sealed class RunTests
{
    // Of 200 intervals, 190 ± 3 should hold the true rate.
    [Theory]
    [InlineData("pppm 0.1 modes=16", 5000)]
    [InlineData("dolinar 0.1", 5000)]
    [InlineData("multipulse 0.1 modes=16 soft", 500)]
    public void IntervalCoversAbout95PercentAndNeighbouringSeedsAreIndependent(string point, int codewords)
    {
        var truth = Points.Rate(point).Rate;
        var runs = Seeds(point, codewords);
        Assert.InRange(runs.Count(run => run.RateLow <= truth && truth <= run.RateHigh), 181, 198);
        Assert.InRange(
            Correlation.Pearson(runs.SkipLast(1).Select(run => run.Rate), runs.Skip(1).Select(run => run.Rate)),
            -0.25,
            0.25
        );
    }

    [Theory]
    [InlineData("ppm 1e-9 modes=16", 1000)]
    [InlineData("hadamard 1e-4 modes=16", 1000)]
    [InlineData("pppm 2e-4 modes=16 p=0.5", 2000)]
    [InlineData("pppm 0.1 modes=16", 2)]
    [InlineData("dolinar 2", 300)]
    [InlineData("dolinar 1e-6", 100)]
    [InlineData("ook 1e-4", 300)]
    [InlineData("hadamard 1 modes=8", 200)]
    public void IntervalStaysHonestWithFewClicksOrFewErrors(string point, int codewords)
    {
        var truth = Points.Rate(point).Rate;
        Assert.InRange(Seeds(point, codewords).Count(run => run.RateLow <= truth && truth <= run.RateHigh), 181, 200);
    }

    [Theory]
    [InlineData("pppm 0.1 modes=16 splitter-error=0.05")]
    [InlineData("multipulse 0.1 modes=16 soft dead-time=0.01")]
    public void ThreadsAndShardsDoNotChangeTheResult(string text)
    {
        var (scheme, point) = Points.Parse(text);
        Tally Run(int threads, Shard shard) =>
            Simulator
                .Run(
                    scheme,
                    point,
                    new(7)
                    {
                        Codewords = 30_001,
                        Threads = threads,
                        Shard = shard,
                    },
                    TestContext.Current.CancellationToken
                )
                .Tally;
        var single = Run(1, Shard.Whole);
        var joined = new Tally();
        Enumerable.Range(0, 3).ToList().ForEach(index => joined.Add(Run(2, new(index, 3))));
        Assert.Equal(30_001, single.Codewords);
        Assert.All([Run(5, Shard.Whole), joined], other =>
        {
            Assert.Equal(single.Outcomes, other.Outcomes);
            Assert.Equal((single.Sum, single.SumOfSquares), (other.Sum, other.SumOfSquares));
        });
    }

    [Fact]
    public void PrecisionStopsAtTheSamePlaceOnAnyThreadCount()
    {
        var (scheme, point) = Points.Parse("pppm 0.1 modes=16");
        var runs = Enumerable
            .Range(1, 3)
            .Select(threads =>
                Simulator.Run(
                    scheme,
                    point,
                    new(1) { Precision = 1e-3, Threads = threads },
                    TestContext.Current.CancellationToken
                )
            )
            .ToList();
        Assert.InRange(runs[0].RateHigh - runs[0].RateLow, 0.9e-3, 1e-3);
        Assert.Single(runs.DistinctBy(run => (run.Codewords, run.Rate)));
    }

    [Theory]
    [InlineData("pppm 0.1 modes=16 noise=0.001 phase-noise=0.1")]
    [InlineData("multipulse 0.1 modes=16 soft")]
    public void NothingIsAllocatedPerCodeword(string point)
    {
        long Allocated(int codewords)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Points.Simulate(point, codewords);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The smallest object takes 24 bytes.
        var fixedCost = Allocated(1000);
        Assert.True(Allocated(201_000) - fixedCost < 2 * 200_000);
    }

    private static List<SimulationResult> Seeds(string point, int codewords) =>
        [.. Enumerable.Range(1, 200).Select(seed => Points.Simulate(point, codewords, (ulong)seed))];
}
