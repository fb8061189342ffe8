using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Receivers;
using static Pppm.Numerics.Stable;

namespace Pppm.Rates.Schemes;

/// <summary>Each mode alone is lit with chance q, with E/q photons. The duty q is optimised.</summary>
internal sealed class DutyScheme(string name, string summary, ReceiverKind kind, Setting takes)
    : Scheme(name, summary, SchemeRole.PhotonCounting, takes)
{
    public static DutyScheme OnOff { get; } =
        new("ook", "on-off keying, one click detector", ReceiverKind.Counting, Setting.ClickDetector);

    public static DutyScheme Ternary { get; } =
        new(
            "ternary",
            "off, + or - in each mode, one VP detector",
            ReceiverKind.Separate,
            Setting.DolinarLoop | Setting.Steps
        );

    internal override string? ClosedFormObstacle(OperatingPoint point) => Among(point.Hardware, ImperfectLoop);

    internal override RateResult Plan(OperatingPoint point)
    {
        Link At(double duty) => new(kind, 1, point.Energy, Prior.FromDuty(duty), point.Hardware, point.Steps);

        // Pulses of more than a hundred detected photons gain nothing more.
        var detected = point.Energy * point.Hardware.Efficiency;
        var leastDuty = Math.Max(Math.Min(detected, 1) / 100, 1 / point.MaxPeakToMean);
        var duty =
            detected > Darkness
                ? Math.Exp(LineSearch.Maximise(log => Information(At(Math.Exp(log))), Math.Log(leastDuty), 0))
                : 1;
        duty = Math.Max(duty, leastDuty);
        return new(this, point, detected > Darkness ? Information(At(duty)) : 0)
        {
            Duty = duty,
            PeakToMean = Math.Min(1 / duty, point.MaxPeakToMean),
            Link = At(duty),
        };
    }

    // The divergence of each input's outcomes from their mean, with the differences formed exactly.
    private static double Information(Link link)
    {
        var (model, duty) = (new PortModel(link), link.Prior.Duty);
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
