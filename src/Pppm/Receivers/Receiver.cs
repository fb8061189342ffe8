using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>The detectors behind the network's output ports, and their control. An instance serves one thread.</summary>
public abstract class Receiver
{
    private readonly Hardware _hardware;

    private protected Receiver(double designPhotons, Hardware? hardware, int? steps)
    {
        _hardware = hardware ?? Hardware.Ideal;
        DesignPhotons = DolinarDetector.Detected(designPhotons, _hardware);
        Detector = new(_hardware, steps);
    }

    /// <summary>The photons per codeword that the feedback expects to be detected.</summary>
    private protected double DesignPhotons { get; }

    private protected VacuumOrPulseDetector Detector { get; }

    private protected List<FrozenPort> Frozen { get; } = [];

    /// <summary>The paper's receiver for one or two pulses: two ports that click are combined on a beam splitter.</summary>
    /// <param name="photons">The photons per codeword that are expected at the output ports.</param>
    /// <param name="hardware">The detectors' imperfections; null for none.</param>
    /// <param name="steps">The number of time slices; null to read continuously.</param>
    /// <param name="constantEnvelope">Whether two-pulse codewords are shifted in phase by ±45°.</param>
    public static Receiver Combining(
        double photons,
        Hardware? hardware = null,
        int? steps = null,
        bool constantEnvelope = false
    ) => new CombiningReceiver(photons, hardware, steps, constantEnvelope);

    /// <summary>The receiver for any pulse count: each port that clicks gets its own Dolinar loop.</summary>
    /// <inheritdoc cref="Combining" path="/param"/>
    public static Receiver Separate(
        double photons,
        Hardware? hardware = null,
        int? steps = null,
        bool constantEnvelope = false
    ) => new SeparateReceiver(photons, hardware, steps, constantEnvelope);

    /// <summary>Reads the light on the output ports, and records every step.</summary>
    public Detection Read(ReadOnlySpan<CoherentState> ports, ref RandomSource random)
    {
        var light = new PortLight();
        light.SetAll([.. ports.ToArray().Select(state => DolinarDetector.Detected(state, _hardware))]);
        var detection = new Detection { Trace = [] };
        Read(light, ref random, detection);
        return detection;
    }

    /// <summary>Fills an empty detection. The detectors' efficiency is already in <paramref name="light"/>.</summary>
    internal abstract void Read(PortLight light, ref RandomSource random, Detection detection);

    /// <summary>Undoes the phase shift that a constant-envelope transmitter gives this port when paired with the other.</summary>
    private protected static CoherentState UndoPhaseShift(FrozenPort port, FrozenPort other) =>
        port.State.Turn(port.Port < other.Port ? -Math.PI / 4 : Math.PI / 4);

    private protected static void Record(FrozenPort port, Detection detection) =>
        detection.Trace?.Add(new(StepKind.PortClick, port.Port, port.Time, 0));

    /// <summary>Hands a frozen port's leftover to a Dolinar loop, and records the result.</summary>
    private protected void ReadSign(FrozenPort port, double designPhotons, ref RandomSource random, Detection detection)
    {
        Record(port, detection);
        detection.Add(
            port.Port,
            port.Time,
            Detector.Dolinar.ReadFrom(port.Time, port.State, designPhotons, ref random, detection.Trace, port.Port)
        );
    }
}
