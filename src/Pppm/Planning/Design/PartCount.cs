using Pppm.Rates;
using Pppm.Receivers;

namespace Pppm.Planning.Design;

/// <summary>The parts of a receiver. Each feedback loop has a detector of its own, which is counted, and its displacement, which is not.</summary>
internal readonly record struct PartCount(int BeamSplitters, int Detectors, int FeedbackLoops)
{
    public int Total => BeamSplitters + Detectors + FeedbackLoops;

    public static PartCount Of(RateResult design) =>
        design.Link switch
        {
            null => new(1, 2, 0), // a balanced pair of photodiodes
            { Kind: ReceiverKind.Counting } => new(0, 1, 0),
            { Kind: ReceiverKind.Dolinar } => new(0, 1, 1),
            { Kind: ReceiverKind.Combining } link => new(Network(link) + 1, link.Modes + 3, 1),
            var link => new(Network(link), link.Modes + link.Prior.MaxPulses, link.Prior.MaxPulses),
        };

    private static int Network(Link link) => link.Stages * (link.Modes / 2);
}
