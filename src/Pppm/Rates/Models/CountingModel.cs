using Pppm.Optics;
using Pppm.Rates.ClosedForms;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;
using Pppm.Receivers.Vectors;

namespace Pppm.Rates.Models;

/// <summary>One photon counter that reads the modes in turn, and sees no phase.</summary>
internal sealed class CountingModel : BlockReceiverModel
{
    public static CountingModel Instance { get; } = new();

    public override IReadOnlyList<Imperfection> Handles { get; } =
    [Imperfection.Efficiency, Imperfection.Noise, Imperfection.PhaseNoise];

    public override bool ReadsSigns => false;

    public override bool UsesNetwork => false;

    public override KernelOffer Kernel => SeparateKernel.Offer;

    public override Receiver CreateSampler(OpticalSetup setup) => new CountingReceiver(setup.Hardware);

    public override ClickLikelihood Likelihood(PortModel model, int maxPulses, int clicks, bool silent) =>
        new SeparateLikelihood(model, maxPulses, clicks);

    public override PartCount Parts(Link link) => new(0, 1, 0);

    protected override IEnumerable<Imperfection> InClosedForm(CodeShape code) =>
        [Imperfection.Efficiency, Imperfection.Noise, Imperfection.PhaseNoise];

    protected override PulseCountChannel NoiselessClosedForm(PortModel model, int maxPulses, bool soft) =>
        SeparateChannel.Hard(model, maxPulses);
}
