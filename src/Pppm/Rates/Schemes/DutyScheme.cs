using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Rates.Models;

namespace Pppm.Rates.Schemes;

/// <summary>Each mode alone is lit with chance q, with E/q photons. The duty q is optimised.</summary>
internal sealed class DutyScheme(string name, string summary, ReceiverModel receiver)
    : OneModeScheme(name, summary, receiver)
{
    public static DutyScheme OnOff { get; } = new("ook", "on-off keying, one click detector", CountingModel.Instance);

    public static DutyScheme Ternary { get; } =
        new("ternary", "off, + or - in each mode, one VP detector", SeparateModel.Instance) { Takes = Setting.Steps };

    internal override RateResult Plan(OperatingPoint point)
    {
        Link At(double duty) =>
            new(Receiver, 1, point.Energy, Prior.FromDuty(duty), point.Hardware) { Steps = point.Steps };

        var detected = point.Energy * point.Hardware.Efficiency;
        if (detected <= Darkness)
        {
            return new(this, point, 0)
            {
                Duty = 1,
                PeakToMean = 1,
                Link = At(1),
            };
        }

        // Pulses of more than a hundred detected photons gain nothing more.
        var leastDuty = Math.Max(Math.Min(detected, 1) / 100, 1 / point.MaxPeakToMean);
        var logDuty = LineSearch.Maximise(log => Receiver.OneModeRate(At(Math.Exp(log))), Math.Log(leastDuty), 0);
        var duty = Math.Max(Math.Exp(logDuty), leastDuty);
        var link = At(duty);
        return new(this, point, Receiver.OneModeRate(link))
        {
            Duty = duty,
            PeakToMean = Math.Min(1 / duty, point.MaxPeakToMean),
            Link = link,
        };
    }
}
