using Pppm.Optics;
using Pppm.Rates.ClosedForms;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;
using Pppm.Receivers.Vectors;

namespace Pppm.Rates.Models;

/// <summary>One photon counter that reads the ports in turn, and sees no phase.</summary>
internal sealed class CountingModel : BlockReceiverModel
{
    private CountingModel(bool usesNetwork)
    {
        UsesNetwork = usesNetwork;
        Handles =
        [
            .. Imperfection.OfLight,
            .. Imperfection.OfCounter,
            Imperfection.Guard,
            .. usesNetwork ? Imperfection.OfNetwork : [],
        ];
    }

    /// <summary>The counter looks at the modes themselves.</summary>
    public static CountingModel Direct { get; } = new(usesNetwork: false);

    /// <summary>The Green Machine: the counter looks at the ports of a Hadamard network.</summary>
    public static CountingModel BehindNetwork { get; } = new(usesNetwork: true);

    public override IReadOnlyList<Imperfection> Handles { get; }

    public override Setting Takes => Setting.Pnr;

    public override bool ReadsSigns => false;

    public override bool ReadsInTurn => true;

    public override bool UsesNetwork { get; }

    public override KernelOffer Kernel => CountingKernel.Offer;

    public override Receiver CreateSampler(OpticalSetup setup) =>
        setup.IsNumberResolving || setup.Hardware.HasMemory
            ? new CountingReceiver(setup)
            : new ClickReceiver(setup.Hardware);

    public override PartCount Parts(Link link) => new(NetworkSplitters(link), 1, 0);

    public override string? ClosedFormObstacle(CodeShape code, Hardware hardware) =>
        base.ClosedFormObstacle(code, hardware)
        ?? (code is { IsNumberResolving: true, MaxPulses: > 1 } ? "pnr and more than one pulse" : null);

    protected override IEnumerable<Imperfection> InClosedForm(CodeShape code)
    {
        if (!UsesNetwork)
        {
            return Imperfection.OfLight;
        }

        // One or two pulses have a constant envelope, with no mode that should be off.
        Imperfection[] always = [Imperfection.Efficiency, Imperfection.Noise, Imperfection.StageLoss];
        return code.MaxPulses <= 2 ? [.. always, Imperfection.Extinction] : always;
    }

    protected override PulseCountChannel NoiselessClosedForm(PortModel model, int maxPulses, bool soft) =>
        SeparateChannel.Hard(model, maxPulses);
}
