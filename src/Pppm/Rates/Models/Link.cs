using Pppm.Codes;
using Pppm.Optics;
using Pppm.Receivers;

namespace Pppm.Rates.Models;

/// <summary>A physical link with every choice made: what is sent, through which optics, into which receiver.</summary>
internal sealed record Link(ReceiverModel Receiver, int Modes, double Energy, Prior Prior, Hardware Hardware)
    : OpticalSetup(Modes, Energy, Prior, Hardware)
{
    public override bool ReadsSigns => Receiver.ReadsSigns;

    public override bool HasNetwork => Receiver.UsesNetwork && Modes > 1;

    /// <summary>
    /// Whether the decoder's likelihood is the true channel, so that a measured rate is no mere lower bound.
    /// </summary>
    public bool HasExactLikelihood =>
        Receiver.HasExactLikelihood(new(Modes > 1, Prior.MaxPulses, ConstantEnvelope, Steps is not null), Hardware);

    /// <summary>The readable simulator of this link, for one thread.</summary>
    public PhotonChannel CreateChannel(HadamardNetwork device, bool fullNetwork = false) =>
        new(this, Receiver.CreateSampler(this), device, fullNetwork);
}
