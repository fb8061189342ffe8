// A receiver that pppm does not have, ranked against those that it has.
using MathNet.Numerics;
using OwnReceiver;
using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Planning;
using Pppm.Rates;
using Pppm.Receivers;
using Pppm.Simulation;

var point = new OperatingPoint(energy: 0.1) { Hardware = new() { Efficiency = 0.9 } };
var limits = new DesignLimits { MaxModes = 16, MaxPeakToMean = 1 };
Scheme[] schemes = [new HardHomodyneScheme(), SchemeCatalogue.Named("dolinar"), SchemeCatalogue.Named("hadamard")];

foreach (var design in new Designer(point, limits, new RunOptions(Seed: 1), schemes).Rank())
{
    var (rate, low, high) = design.Estimate.Rate;
    Console.WriteLine($"{design.Place.Rank} {design.Estimate.Scheme, -14} {rate:F5} from {low:F5} to {high:F5}");
}

namespace OwnReceiver
{
    /// <summary>Measures one quadrature, and keeps only its sign.</summary>
    internal sealed class HardHomodyneReceiver(Hardware hardware) : Receiver(hardware)
    {
        protected override Detection Detect(ReadOnlySpan<CoherentState> ports, ref RandomSource random)
        {
            // The vacuum gives a quadrature a variance of 1/4.
            var quadrature = ports[0].Amplitude.Real + (random.NextGaussian() / 2);
            return new Detection(new Click(Port: 0, Time: 0, Sign: quadrature < 0 ? -1 : 1));
        }
    }

    /// <summary>
    /// BPSK into that receiver. It has no network and no feedback loop, whose flaws therefore cannot harm it.
    /// </summary>
    internal sealed class HardHomodyneScheme()
        : Scheme(
            "hard-homodyne",
            "BPSK, read by the sign of one quadrature",
            handles: [Imperfection.Efficiency],
            immuneTo: [Imperfection.StageLoss, Imperfection.SplitterError, Imperfection.FeedbackDelay]
        )
    {
        protected override Channel ChannelAt(OperatingPoint point) =>
            new ReceiverChannel(
                Codebook.Hadamard(modes: 1),
                point,
                () => new HardHomodyneReceiver(point.Hardware),
                LogLikelihood
            )
            {
                Parts = new(BeamSplitters: 1, Detectors: 2, FeedbackLoops: 0),
                HasExactLikelihood = true,
            };

        /// <summary>What the decoder believes: the chance that this light gives the sign that was reported.</summary>
        private static double LogLikelihood(IReadOnlyList<CoherentState> light, Detection detection)
        {
            var towardsSign = light[0].Amplitude.Real * detection.Clicks[0].Sign;
            return Math.Log(SpecialFunctions.Erfc(-Math.Sqrt(2) * towardsSign) / 2);
        }
    }
}
