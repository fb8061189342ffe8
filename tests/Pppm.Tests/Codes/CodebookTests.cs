using Pppm.Codes;
using Pppm.Optics;

namespace Pppm.Tests.Codes;

public sealed class CodebookTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    public void EveryMessageHasItsOwnAmplitudesOfTheSameEnergy(int modes)
    {
        foreach (
            var (codebook, count) in new[]
            {
                (Codebook.Hadamard(modes), 2 * modes),
                (Codebook.Pppm(modes), 2 * modes * modes),
            }
        )
        {
            Assert.Equal(count, codebook.Count);
            for (var message = 0; message < count; message++)
            {
                var light = codebook.Encode(message).Transmitted(modes, 0.1);
                Assert.Equal(0.1, light.Average(mode => mode.Photons), 1e-14);
                Assert.Equal(message, codebook.Decode(light));
            }
        }
    }

    [Fact]
    public void TheLargestCodebookNeedsNoTable()
    {
        var codebook = Codebook.Pppm(1 << 20);
        var random = new Random(1);
        Assert.Equal(1L << 41, codebook.Count);
        Assert.Equal("-1048574 -1048575", codebook.Encode(codebook.Count - 1).ToString());
        Assert.All(Enumerable.Range(0, 2000).Select(_ => random.NextInt64(codebook.Count)), message =>
            Assert.Equal(message, codebook.Decode(codebook.Encode(message)))
        );
        Assert.Throws<InputException>(() => codebook.Encode(codebook.Count));
        Assert.Throws<InputException>(() =>
            Codebook.Hadamard(4).Decode(new Codeword(new Pulse(0, 1), new Pulse(1, 1)))
        );
    }

    [Fact]
    public void ConstantEnvelopeGivesEveryModeTheSamePowerAndAQpskPhase()
    {
        var codebook = Codebook.Pppm(8);
        for (var message = 0; message < codebook.Count; message++)
        {
            Assert.All(codebook.Encode(message).Transmitted(8, 0.3, constantEnvelope: true), mode =>
            {
                Assert.Equal(0.3, mode.Photons, 1e-14);
                Assert.Equal(0, mode.Amplitude.Real * mode.Amplitude.Imaginary, 1e-14);
            });
        }

        Assert.Equal(0.6, codebook.Encode(codebook.Count - 1).Transmitted(8, 0.3).Max(mode => mode.Photons), 1e-14);
    }

    [Fact]
    public void APerfectNetworkLeavesJustTheLitPorts()
    {
        // This is the shortcut that the simulator takes on ideal optics.
        var codeword = new Codeword(new Pulse(3, -1), new Pulse(40, 1), new Pulse(63, 1));
        var light = codeword.Transmitted(64, 0.75);
        new HadamardNetwork(64).Apply(light);
        Assert.All(light.Index(), port => Assert.Equal(
                port.Index switch
                {
                    3 => -4,
                    40 or 63 => 4,
                    _ => 0,
                },
                port.Item.Amplitude.Real,
                1e-13
            ));
    }
}
