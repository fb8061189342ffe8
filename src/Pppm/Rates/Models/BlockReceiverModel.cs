using Pppm.Rates.ClosedForms;
using Pppm.Rates.Likelihoods;

namespace Pppm.Rates.Models;

/// <summary>A receiver that can read pulses on N ports.</summary>
internal abstract class BlockReceiverModel : ReceiverModel
{
    /// <summary>
    /// The closed form, for any weights of the pulse counts. Where it is not exact, it is good only for choosing.
    /// </summary>
    public virtual PulseCountChannel ClosedForm(PortModel model, int maxPulses, bool soft)
    {
        if (model.Noise <= model.NoiseFloor)
        {
            return NoiselessClosedForm(model, maxPulses, soft);
        }

        return model.Link.IsNumberResolving
            ? CountingChannel.Build(model, maxPulses)
            : NoisyChannel.Build(model, maxPulses);
    }

    protected static int NetworkSplitters(Link link) => link.Stages * (link.Modes / 2);

    protected abstract PulseCountChannel NoiselessClosedForm(PortModel model, int maxPulses, bool soft);
}
