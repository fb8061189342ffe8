using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;
using Pppm.Receivers.Vectors;

namespace Pppm.Rates.Models;

/// <summary>BPSK, read mode by mode at the Helstrom bound: 1 - h2((1 - D)/2).</summary>
internal sealed class DolinarModel : ReceiverModel
{
    public static DolinarModel Instance { get; } = new();

    public override IReadOnlyList<Imperfection> Handles { get; } =
    [.. Imperfection.OfLight, .. Imperfection.OfCounter, .. Imperfection.OfLoop];

    public override Setting Takes => Setting.AppliedDisplacement;

    public override bool HasLoops => true;

    public override bool ReportsCounts => false;

    public override bool ReadsSigns => true;

    public override bool UsesNetwork => false;

    public override KernelOffer Kernel => DolinarKernel.Offer;

    public override Receiver CreateSampler(OpticalSetup setup) =>
        new DolinarReceiver(setup.PhotonsAtPorts, setup.Hardware);

    public override ClickLikelihood Likelihood(PortModel model, int maxPulses, int clicks, bool silent) =>
        new DolinarLikelihood(model);

    public override double OneModeRate(Link link, bool soft)
    {
        var model = new PortModel(link);
        return Entropy.SignBits(model.Bias(model.Signal, 1).At(1));
    }

    public override PartCount Parts(Link link) => new(0, 1, 1);

    // The two densities are log2(1 ± bias), and the Helstrom bound caps the bias.
    public override (double Lowest, double Highest)? DensityLimits(Link link)
    {
        var bias = Math.Sqrt(Stable.Click(4 * link.DetectedPhotons));
        return (Math.Log2(1 - bias), Math.Log2(1 + bias));
    }

    protected override IEnumerable<Imperfection> InClosedForm(CodeShape code) =>
        [.. Imperfection.OfLight, Imperfection.Visibility, Imperfection.MaxDisplacement];
}
