using Pppm.Numerics;
using Pppm.Rates.Likelihoods;
using Pppm.Rates.Models;
using static Pppm.Numerics.Stable;

namespace Pppm.Rates.ClosedForms;

/// <summary>One mode that is lit or dark, read by a click detector or a VP detector.</summary>
internal static class DutyChannel
{
    // The divergence of each input's outcomes from their mean, with the differences formed exactly.
    public static double Information(Link link)
    {
        var model = new PortModel(link);
        var duty = link.Prior.Duty;
        var extra = Math.Exp(-model.Noise) * Click(model.Signal);
        var click = Click(model.Noise) + (duty * extra);
        var silence = Math.Exp(-model.Noise) * (1 - duty + (duty * Math.Exp(-model.Signal)));
        double Divergence(double shift) =>
            (click * Entropy.Divergence(shift / click))
            + (silence > 0 ? silence * Entropy.Divergence(-shift / silence) : 0);

        var rate = model.Signal + model.Noise;
        var signBits = link.ReadsSigns
            ? Click(rate) * Entropy.SignBits(model.Timing.MeanBias(rate, model.Bias(model.Signal, 1)))
            : 0;
        return (duty * (Divergence((1 - duty) * extra) + signBits))
            + (duty < 1 ? (1 - duty) * Divergence(-duty * extra) : 0);
    }
}
