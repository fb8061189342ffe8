using System.Numerics;
using Pppm.Optics;
using Pppm.Tests.Witnesses;

namespace Pppm.Tests.Optics;

public sealed class OpticsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(32)]
    public void NetworkIsSylvestersMatrix(int modes)
    {
        for (var column = 0; column < modes; column++)
        {
            var light = new CoherentState[modes];
            light[column] = new(1);
            new HadamardNetwork(modes).Apply(light);
            Assert.All(light.Index(), row =>
                Assert.Equal(
                    Math.Pow(-1, int.PopCount(row.Index & column)) / Math.Sqrt(modes),
                    row.Item.Amplitude.Real,
                    1e-14
                )
            );
        }
    }

    [Fact]
    public void SplitterSharesPowerAndLossScalesIt()
    {
        var (through, across) = BeamSplitter
            .FromReflectivity(0.3)
            .Mix(CoherentState.FromPhotons(2, 1), CoherentState.Vacuum);
        Assert.Equal(1.4, through.Photons, 1e-14);
        Assert.Equal(0.6, across.Photons, 1e-14);
        Assert.Equal(0.35, through.Attenuate(0.25).Photons, 1e-14);
        Assert.Equal(new Complex(3, 1), new CoherentState(new(1, 1)).Displace(2).Amplitude);
    }

    [Fact]
    public void SplitterErrorsLeakTheirVarianceInEachStageAndLoseNothing()
    {
        // An angle error d sends sin²(d) astray, and the reflectivity's error equals d to first order.
        const double Error = 0.02;
        var leaked = Enumerable
            .Range(0, 2000)
            .Average(seed =>
            {
                var light = Enumerable.Repeat(new CoherentState(0.25), 16).ToArray();
                new HadamardNetwork(16, new() { SplitterError = Error, StageLoss = 0.1 }, (ulong)seed).Apply(light);
                Assert.Equal(Math.Pow(0.9, 4), light.Sum(port => port.Photons), 1e-13);
                return 1 - (light[0].Photons / Math.Pow(0.9, 4));
            });
        Check.Relative(4 * Error * Error, leaked, 0.05);
    }

    [Fact]
    public void ImpossiblePartsAreRefused()
    {
        Assert.Contains(
            "power of two",
            Assert.Throws<InputException>(() => new HadamardNetwork(12)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<InputException>(() => new HadamardNetwork(4).Apply(new CoherentState[3]));
        Assert.Throws<InputException>(() => Hardware.Ideal with { Efficiency = double.NaN });
        Assert.Throws<InputException>(() => CoherentState.FromPhotons(-1));
    }
}
