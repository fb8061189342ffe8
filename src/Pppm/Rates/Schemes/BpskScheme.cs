using Pppm.Codes;
using Pppm.Rates.Models;

namespace Pppm.Rates.Schemes;

/// <summary>One of two opposite amplitudes in each mode.</summary>
internal sealed class BpskScheme(string name, string summary, ReceiverModel receiver)
    : OneModeScheme(name, summary, receiver)
{
    internal override RateResult Plan(OperatingPoint point)
    {
        var link = new Link(Receiver, 1, point.Energy, Prior.OnePulse, point.Hardware);
        return new(this, point, Receiver.OneModeRate(link)) { PeakToMean = 1, Link = link };
    }
}
