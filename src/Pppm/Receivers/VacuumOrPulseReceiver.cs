using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>
/// A receiver with a VP detector on each port. The receivers differ in what they do with the ports that click.
/// </summary>
internal abstract class VacuumOrPulseReceiver : SparseReceiver
{
    protected VacuumOrPulseReceiver(double designPhotons, Hardware? hardware, int? steps)
        : base(hardware)
    {
        DesignPhotons = DolinarDetector.Detected(designPhotons, Hardware);
        Detector = new(Hardware, steps);
    }

    /// <summary>The photons per codeword that the feedback expects to be detected.</summary>
    protected double DesignPhotons { get; }

    protected VacuumOrPulseDetector Detector { get; }

    protected List<FrozenPort> Frozen { get; } = [];

    /// <summary>
    /// Undoes the phase shift that a constant-envelope transmitter gives this port when paired with the other.
    /// </summary>
    protected static CoherentState UndoPhaseShift(FrozenPort port, FrozenPort other) =>
        port.State.Turn(port.Port < other.Port ? -Math.PI / 4 : Math.PI / 4);

    protected static void Record(FrozenPort port, Detection detection) =>
        detection.Trace?.Add(new(StepKind.PortClick, port.Port, port.Time, 0));

    /// <summary>Hands a frozen port's leftover to a Dolinar loop, and records the result.</summary>
    protected void ReadSign(FrozenPort port, double designPhotons, ref RandomSource random, Detection detection)
    {
        Record(port, detection);
        detection.Add(
            port.Port,
            port.Time,
            Detector.Dolinar.ReadFrom(port.Time, port.State, designPhotons, ref random, detection.Trace, port.Port)
        );
    }
}
