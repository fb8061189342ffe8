using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>
/// A receiver that visits only the lit ports and refills one detection, so that long runs allocate nothing.
/// </summary>
internal abstract class SparseReceiver(Hardware? hardware) : Receiver(hardware)
{
    internal abstract override void Read(PortLight light, ref RandomSource random, Detection detection);

    protected sealed override Detection Detect(ReadOnlySpan<CoherentState> ports, ref RandomSource random)
    {
        var light = new PortLight();
        light.SetAll(ports);
        var detection = new Detection { Trace = [] };
        Read(light, ref random, detection);
        return detection;
    }
}
