using Pppm.Numerics;
using Pppm.Receivers;

namespace Pppm.Rates.Schemes;

/// <summary>The paper's lower bound on <c>pppm</c>, with its misprint corrected or as printed.</summary>
internal sealed class PaperBoundScheme(bool asPrinted)
    : BlockScheme(
        asPrinted ? "pppm-printed" : "pppm-bound",
        asPrinted
            ? "the paper's bound as printed, to show the misprint"
            : "the paper's lower bound on pppm, misprint corrected",
        asPrinted ? SchemeRole.Misprint : SchemeRole.Bound,
        Network | Setting.P,
        ReceiverKind.Combining
    )
{
    internal override string? ClosedFormObstacle(OperatingPoint point) =>
        Among(point.Hardware, Setting.AllHardware & ~(Setting.Efficiency | Setting.StageLoss));

    protected override int MaxPulses(OperatingPoint point) => 2;

    protected override PulseCountChannel Channel(PortModel model, int maxPulses, bool soft)
    {
        var channel = CombiningChannel.Build(model, readsLoneSigns: false);
        if (asPrinted)
        {
            // The paper subtracts h1(Pnc) once for each pair of ports, where once in all is right.
            var pairs = model.Link.Modes * (model.Link.Modes - 1.0) / 2;
            channel.Gains[1] -= (pairs - 1) * Entropy.H1(CombiningChannel.SilentChance(model));
        }

        return channel;
    }
}
