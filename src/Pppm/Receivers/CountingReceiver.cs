using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>A plain click detector on each mode, which reads no sign.</summary>
internal sealed class CountingReceiver(Hardware hardware) : VacuumOrPulseReceiver(0, hardware, null)
{
    internal override void Read(PortLight light, ref RandomSource random, Detection detection)
    {
        Detector.Watch(light, ref random, Frozen);
        foreach (var port in Frozen)
        {
            Record(port, detection);
            detection.Add(port.Port, port.Time, 0);
        }
    }
}
