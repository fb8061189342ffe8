using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>
/// A receiver with a VP detector on each port. The receivers differ in what they do with the ports that click.
/// </summary>
internal abstract class VacuumOrPulseReceiver : SparseReceiver
{
    /// <param name="designPhotons">The photons per codeword that are expected at the ports.</param>
    /// <param name="hardware">The detectors' imperfections.</param>
    /// <param name="steps">The number of time slices.</param>
    /// <param name="period">The slots from one codeword to the next; null for codewords that stand alone.</param>
    protected VacuumOrPulseReceiver(double designPhotons, Hardware? hardware, int? steps, int? period)
        : base(hardware)
    {
        DesignPhotons = DolinarDetector.Detected(designPhotons, Hardware);
        Detector = new(Hardware, steps, period);
    }

    /// <summary>The photons per codeword that the feedback expects to be detected.</summary>
    protected double DesignPhotons { get; }

    protected VacuumOrPulseDetector Detector { get; }

    protected List<FrozenPort> Frozen { get; } = [];

    internal sealed override void Read(PortLight light, ref RandomSource random, Detection detection)
    {
        Detector.NextCodeword();
        ReadPorts(light, ref random, detection);
    }

    internal override void Restart(OpticalSetup setup) =>
        Detector.Restart(CounterLoad.OfPort(setup), CounterLoad.OfLoop(setup));

    protected abstract void ReadPorts(PortLight light, ref RandomSource random, Detection detection);

    /// <summary>
    /// Undoes the phase shift that a constant-envelope transmitter gives this port when paired with the other.
    /// </summary>
    protected static CoherentState UndoPhaseShift(FrozenPort port, FrozenPort other) =>
        port.State.Turn(port.Port < other.Port ? -Math.PI / 4 : Math.PI / 4);

    protected static void Record(FrozenPort port, Detection detection) =>
        detection.Trace?.Add(new(StepKind.PortClick, port.Port, port.TimeInSlot, 0));

    /// <summary>
    /// Hands a frozen port's leftover to Dolinar loop number <paramref name="loop"/>, and records the result.
    /// </summary>
    protected void ReadSign(
        FrozenPort port,
        double designPhotons,
        int loop,
        ref RandomSource random,
        Detection detection
    )
    {
        if (Detector.IsModeByMode && port.Time != port.TimeInSlot)
        {
            // The click falls in another mode's slot, where this pulse's sign cannot be read.
            var slots = Math.Floor(port.Time);
            detection.AddSpill((int)slots, new(port.Port, port.Time - slots, random.NextSign()));
            return;
        }

        Record(port, detection);
        var sign = Detector.Dolinar.ReadFrom(
            port.Handed,
            port.State,
            designPhotons,
            ref random,
            detection.Trace,
            port.Port,
            loop
        );
        detection.Add(port.Port, port.TimeInSlot, sign);
    }
}
