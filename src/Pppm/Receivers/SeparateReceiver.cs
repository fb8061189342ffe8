using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>
/// Every port runs to its first click. When m ports have clicked, noise clicks included, each leftover goes to its own
/// Dolinar loop, designed for 1/m of the codeword's photons.
/// </summary>
internal sealed class SeparateReceiver(
    double photons,
    Hardware? hardware,
    int? steps,
    bool constantEnvelope,
    int? period = null
) : VacuumOrPulseReceiver(photons, hardware, steps, period)
{
    protected override void ReadPorts(PortLight light, ref RandomSource random, Detection detection)
    {
        Detector.Watch(light, ref random, Frozen);
        for (var index = 0; index < Frozen.Count; index++)
        {
            var port = Frozen[index];
            if (constantEnvelope && Frozen.Count == 2)
            {
                port = port with { State = UndoPhaseShift(port, Frozen[1 - index]) };
            }

            ReadSign(port, DesignPhotons / Frozen.Count, index, ref random, detection);
        }
    }
}
