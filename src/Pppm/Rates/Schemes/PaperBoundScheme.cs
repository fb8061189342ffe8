using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates.ClosedForms;
using Pppm.Rates.Likelihoods;
using Pppm.Rates.Models;

namespace Pppm.Rates.Schemes;

/// <summary>The paper's lower bound on <c>pppm</c>, with its misprint corrected or as printed.</summary>
internal sealed class PaperBoundScheme : BlockScheme
{
    public PaperBoundScheme(string name, string summary, SchemeRole role)
        : base(name, summary, CombiningModel.Instance, Setting.P)
    {
        Role = role;
        Takes &= ~Setting.AppliedDisplacement;
    }

    internal override string? ClosedFormObstacle(OperatingPoint point) =>
        Imperfection.Names(
            point
                .Hardware.Present.Where(each => !each.IsHarmless)
                .Except([Imperfection.Efficiency, Imperfection.StageLoss])
        );

    protected override int MaxPulses(OperatingPoint point) => 2;

    protected override PulseCountChannel ClosedForm(PortModel model, int maxPulses, bool soft)
    {
        var channel = CombiningChannel.Build(model, readsLoneSigns: false);
        if (Role == SchemeRole.Misprint)
        {
            // The paper subtracts h1(Pnc) once for each pair of ports, where once in all is right.
            var pairs = model.Link.Modes * (model.Link.Modes - 1.0) / 2;
            channel.Gains[1] -= (pairs - 1) * Entropy.H1(CombiningChannel.SilentChance(model));
        }

        return channel;
    }
}
