using System.Numerics;
using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Receivers;
using Pppm.Simulation;
using Pppm.Tests.Witnesses;

namespace Pppm.Tests.Receivers;

public sealed class OutcomeTests
{
    [Theory]
    [InlineData(0.1, null, nameof(Engine.Fast), 4_000_000)]
    [InlineData(0.4, null, nameof(Engine.Full), 1_000_000)]
    [InlineData(0.1, null, nameof(Engine.Reference), 250_000)]
    [InlineData(0.15, 1, nameof(Engine.Fast), 100_000)]
    [InlineData(0.15, 5, nameof(Engine.Fast), 300_000)]
    public void CombiningReceiverHasTheTextbookFrequencies(double energy, int? steps, string engine, int codewords)
    {
        var run = Points.Simulate(
            $"pppm {energy} modes=16 p=0.4" + (steps is null ? "" : $" steps={steps}"),
            codewords,
            engine: Enum.Parse<Engine>(engine)
        );
        var chances = Textbook.Combining(16 * energy, steps);
        Check.Frequency(0.4, run.Sent(1), codewords);
        Assert.All(run.Outcomes, each => Assert.Contains((each.Pulses, each.Outcome), chances.Keys));
        Assert.All(chances, each =>
            Check.Frequency(
                each.Value,
                run.Count(each.Key.Pulses, each.Key.Outcome),
                run.Sent(each.Key.Pulses),
                $"{each.Key}"
            )
        );
    }

    [Theory]
    [InlineData(null, 2_000_000)]
    [InlineData(4, 150_000)]
    public void SeparateReceiverHasTheTextbookFrequencies(int? steps, int codewords)
    {
        var run = Points.Simulate(
            "multipulse 0.15 modes=16 weights=0,0,1" + (steps is null ? "" : $" steps={steps}"),
            codewords
        );
        foreach (var (clicks, name, ways) in new[] { (1, "one", 3), (2, "two", 3), (3, "3", 1) })
        {
            var (right, wrong) = Textbook.VacuumOrPulse(0.8, 2.4 / clicks, steps);
            var others = ways * Math.Exp(-0.8 * (3 - clicks));
            Check.Frequency(others * Math.Pow(right, clicks), run.Count(3, name + "_right"), codewords, name);
            Check.Frequency(
                others * (Math.Pow(right + wrong, clicks) - Math.Pow(right, clicks)),
                run.Count(3, name + "_wrong"),
                codewords,
                name
            );
        }
    }

    [Fact]
    public void PhaseNoiseMatchesASteppedSimulationOfTheWholeLink()
    {
        const int Modes = 4;
        const int Slices = 200;
        const int Trials = 30_000;
        const int Codewords = 400_000;
        var hardware = new Hardware
        {
            PhaseNoise = 0.6,
            Noise = 0.03,
            Visibility = 0.9,
        };
        var random = new Random(1);
        var loop = new SteppedLoop(1.6, hardware, 300);
        var counts = new Dictionary<string, int>();
        for (var trial = 0; trial < Trials; trial++)
        {
            // The codeword +0 has the same amplitude in every mode.
            var modes = Enumerable
                .Range(0, Modes)
                .Select(_ =>
                    Complex.FromPolarCoordinates(
                        Math.Sqrt(0.4),
                        MathNet.Numerics.Distributions.Normal.Sample(random, 0, 0.6)
                    )
                )
                .ToArray();
            var ports = Enumerable
                .Range(0, Modes)
                .Select(k =>
                    modes.Select((mode, j) => mode * Math.Pow(-1, int.PopCount(j & k)) / 2).Aggregate(Complex.Add)
                )
                .ToArray();
            var slices = ports
                .Select(port => Textbook.C(((port * Complex.Conjugate(port)).Real + 0.03) / Slices))
                .Select(chance => Enumerable.Range(1, Slices).FirstOrDefault(_ => random.NextDouble() < chance))
                .ToArray();
            var outcome = (slices[0] > 0, slices.Skip(1).Any(slice => slice > 0)) switch
            {
                (false, false) => "no_click",
                (false, true) => "stray_only",
                (true, true) => "stray_mixed",
                _ => loop.Read(ports[0], 1 - ((slices[0] - 0.5) / Slices), random) > 0 ? "one_right" : "one_wrong",
            };
            counts[outcome] = counts.GetValueOrDefault(outcome) + 1;
        }

        var run = Points.Simulate("hadamard 0.4 modes=4 phase-noise=0.6 noise=0.03 visibility=0.9", Codewords);
        Assert.Equal(5, counts.Count);
        Assert.All(counts, each =>
            Check.SameFrequency(each.Value, Trials, run.Count(1, each.Key), Codewords, each.Key)
        );
    }

    [Fact]
    public void ABrightCodewordIsReadBackThroughThePublicParts()
    {
        var codebook = Codebook.Pppm(8);
        var random = new RandomSource(1);
        for (var message = 0; message < codebook.Count; message++)
        {
            foreach (var constantEnvelope in new[] { false, true })
            {
                var light = codebook
                    .Encode(message)
                    .Transmitted(8, 20, constantEnvelope)
                    .Select(mode => mode.Attenuate(0.5))
                    .ToArray();
                new HadamardNetwork(8).Apply(light);
                foreach (
                    var receiver in new[]
                    {
                        Receiver.Combining(80, constantEnvelope: constantEnvelope),
                        Receiver.Separate(80, constantEnvelope: constantEnvelope),
                    }
                )
                {
                    Assert.Equal(
                        message,
                        codebook.Decode(Assert.IsType<Codeword>(receiver.Read(light, ref random).Decide()))
                    );
                }
            }
        }

        Assert.Null(Receiver.Combining(80).Read(new CoherentState[8], ref random).Decide());
    }
}
