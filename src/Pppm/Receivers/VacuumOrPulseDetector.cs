using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>A port that has clicked, with the light that it stores.</summary>
internal readonly record struct FrozenPort(int Port, double Time, CoherentState State);

/// <summary>
/// The vacuum-or-pulse (VP) detector: it counts photons until the first click, then hands the unread part of the pulse
/// to a Dolinar loop. An instance serves one thread.
/// </summary>
public sealed class VacuumOrPulseDetector
{
    internal const int MaxSteps = 100_000;

    private readonly Hardware _hardware;
    private readonly int? _steps;

    /// <summary>A detector that reads continuously, or in <paramref name="steps"/> time slices.</summary>
    public VacuumOrPulseDetector(Hardware? hardware = null, int? steps = null)
    {
        _hardware = hardware ?? Hardware.Ideal;
        _steps = steps is { } count ? Require.Between("steps", count, 1, MaxSteps) : null;
        Dolinar = new(_hardware);
    }

    internal DolinarDetector Dolinar { get; }

    /// <summary>Reads one mode: null for vacuum, else the click with its time and sign.</summary>
    /// <param name="pulse">The light as it reaches the detector.</param>
    /// <param name="designPhotons">The photon number of the pulse that the Dolinar feedback expects.</param>
    /// <param name="random">The source of chance.</param>
    public Click? Read(CoherentState pulse, double designPhotons, ref RandomSource random)
    {
        pulse = DolinarDetector.Detected(pulse, _hardware);
        designPhotons = DolinarDetector.Detected(designPhotons, _hardware);
        return FirstClick(0, pulse, ref random) is { } time
            ? new Click(0, time, Dolinar.ReadFrom(time, pulse, designPhotons, ref random))
            : null;
    }

    /// <summary>The time of the first click after <paramref name="start"/>, if the slot has one.</summary>
    internal double? FirstClick(double start, CoherentState pulse, ref RandomSource random)
    {
        var time = start + (random.NextExponential() / (pulse.Photons + _hardware.Noise));
        return time < 1 ? EndOfSlice(time) : null;
    }

    /// <summary>Runs one detector on each port to its first click.</summary>
    internal void Watch(PortLight light, ref RandomSource random, List<FrozenPort> frozen)
    {
        frozen.Clear();
        var lit = light.Lit;
        foreach (var (port, state) in lit)
        {
            if (FirstClick(0, state, ref random) is { } time)
            {
                frozen.Add(new(port, time, state));
            }
        }

        // Laid end to end, the slots of the vacuum ports are one Poisson process, so only their clicks cost time.
        var next = 0;
        for (double position = 0; _hardware.Noise > 0 && lit.Length < light.Modes; position = Math.Floor(position) + 1)
        {
            position += random.NextExponential() / _hardware.Noise;
            if (position >= light.Modes)
            {
                break;
            }

            var port = (int)position;
            while (next < lit.Length && lit[next].Port < port)
            {
                next++;
            }

            if (next == lit.Length || lit[next].Port != port)
            {
                frozen.Add(new(port, EndOfSlice(position - port), CoherentState.Vacuum));
            }
        }
    }

    /// <summary>A key that orders clicks in time, and at random within one slice.</summary>
    internal double Precedence(double time, ref RandomSource random) =>
        _steps is { } steps ? time - (random.NextUniform() / steps) : time;

    private double EndOfSlice(double time) => _steps is { } steps ? Math.Ceiling(time * steps) / steps : time;
}
