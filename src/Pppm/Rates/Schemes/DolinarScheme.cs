using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Receivers;

namespace Pppm.Rates.Schemes;

/// <summary>BPSK, read mode by mode at the Helstrom bound: 1 - h2((1 - D)/2).</summary>
internal sealed class DolinarScheme()
    : Scheme("dolinar", "BPSK, one Dolinar receiver a mode", SchemeRole.PhotonCounting, Setting.DolinarLoop)
{
    internal override string? ClosedFormObstacle(OperatingPoint point) =>
        Among(point.Hardware, Setting.DeadTime | Setting.FeedbackDelay);

    internal override RateResult Plan(OperatingPoint point)
    {
        var link = new Link(ReceiverKind.Dolinar, 1, point.Energy, Prior.OnePulse, point.Hardware);
        var model = new PortModel(link);
        return new(this, point, Entropy.SignBits(model.Bias(model.Signal, 1).At(1))) { PeakToMean = 1, Link = link };
    }
}
