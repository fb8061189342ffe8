using Pppm.Optics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Tests.Simulation;

public sealed class AbandonedRunTests
{
    // A block can take seconds: in the likelihoods of the first link, and in the warm-up of the second.
    [Theory]
    [InlineData(0.1, 0, true)]
    [InlineData(0.1, 0, false)]
    [InlineData(0, 100, true)]
    [InlineData(0, 100, false)]
    public void ItStopsWithinItsOnlyBlock(double phaseNoise, double deadTime, bool isFast)
    {
        var hardware = Hardware.Ideal with { Noise = 1e-3, PhaseNoise = phaseNoise, DeadTime = deadTime };
        var point = new OperatingPoint(0.1) { Modes = 8, Hardware = hardware };
        var design = Simulator.Plan(SchemeCatalogue.Named("green-machine"), point);
        RunOptions options = new(Seed: 1) { Codewords = 64, Engine = isFast ? Engine.Fast : Engine.Reference };
        var run = new SimulationRun(design, options) { Abandon = new(canceled: true) };
        Assert.Throws<OperationCanceledException>(() => run.Continue(new(), null, CancellationToken.None));
    }
}
