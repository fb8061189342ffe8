using Pppm.Rates.ClosedForms;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;
using Pppm.Receivers.Vectors;

namespace Pppm.Rates.Models;

/// <summary>The separate receiver: each port that clicks gets a Dolinar loop of its own.</summary>
internal sealed class SeparateModel : VacuumOrPulseModel
{
    public static SeparateModel Instance { get; } = new();

    public override KernelOffer Kernel => SeparateKernel.Offer;

    public override Receiver CreateSampler(OpticalSetup setup) =>
        new SeparateReceiver(setup.PhotonsAtPorts, setup.Hardware, setup.Steps, setup.ConstantEnvelope, setup.Period);

    public override PartCount Parts(Link link) =>
        new(NetworkSplitters(link), link.Modes + link.Prior.MaxPulses, link.Prior.MaxPulses);

    public override string? Flaw(Detection detection)
    {
        foreach (var click in detection.Clicks)
        {
            if (click.Sign == 0)
            {
                return "has a click without a sign: give 1 or -1";
            }
        }

        return null;
    }

    protected override PulseCountChannel NoiselessClosedForm(PortModel model, int maxPulses, bool soft) =>
        soft && maxPulses <= 2 ? SeparateChannel.Soft(model, maxPulses) : SeparateChannel.Hard(model, maxPulses);
}
