using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>A port that has clicked, with the light that it stores.</summary>
/// <param name="Port">The port.</param>
/// <param name="Arrival">When the photon came.</param>
/// <param name="Time">When the click was registered. Jitter can put that outside the slot.</param>
/// <param name="Handed">When the rest of the light reaches the next stage.</param>
/// <param name="State">The light.</param>
internal readonly record struct FrozenPort(int Port, double Arrival, double Time, double Handed, CoherentState State)
{
    public double TimeInSlot => Math.Clamp(Time, 0, 1);
}

/// <summary>
/// The vacuum-or-pulse (VP) detector: it counts photons until the first click, then hands the unread part of the pulse
/// to a Dolinar loop. The light that passes during the feedback delay is lost. An instance serves one thread.
/// </summary>
public sealed class VacuumOrPulseDetector
{
    internal const int MaxSteps = 100_000;

    private readonly Hardware _hardware;
    private readonly int? _steps;
    private readonly CounterBank _ports;
    private readonly CounterBank _loops;

    /// <summary>A detector that reads continuously, or in <paramref name="steps"/> time slices.</summary>
    public VacuumOrPulseDetector(Hardware? hardware = null, int? steps = null)
        : this(hardware ?? Hardware.Ideal, steps, null) { }

    /// <summary>One for each port, used once in every <paramref name="period"/> slots.</summary>
    internal VacuumOrPulseDetector(Hardware hardware, int? steps, int? period)
    {
        _hardware = hardware;
        _steps = steps is { } count ? Require.Between("steps", count, 1, MaxSteps) : null;

        // A port's counter that always recovers before its next use needs no record.
        var recovers = period is null || hardware.DeadTime <= period - 1;
        _ports = new(recovers ? Hardware.Ideal : hardware, period);
        _loops = new(hardware, period);
        Dolinar = new(hardware, _loops);
    }

    internal DolinarDetector Dolinar { get; }

    internal bool IsModeByMode => _ports.IsModeByMode;

    /// <summary>Reads one mode: null for vacuum, else the click with its time and sign.</summary>
    /// <param name="pulse">The light as it reaches the detector.</param>
    /// <param name="designPhotons">The photon number of the pulse that the Dolinar feedback expects.</param>
    /// <param name="random">The source of chance.</param>
    public Click? Read(CoherentState pulse, double designPhotons, ref RandomSource random)
    {
        pulse = DolinarDetector.Detected(pulse, _hardware);
        designPhotons = DolinarDetector.Detected(designPhotons, _hardware);
        NextCodeword();
        if (FirstClick(0, 0, pulse, ref random) is not { } click)
        {
            return null;
        }

        return new(0, click.TimeInSlot, Dolinar.ReadFrom(click.Handed, pulse, designPhotons, ref random));
    }

    internal void NextCodeword()
    {
        _ports.NextCodeword();
        _loops.NextCodeword();
    }

    /// <summary>Begins a new run, with the counts per slot that a port's counter and a loop's would make.</summary>
    internal void Restart(double portLoad, double loopLoad)
    {
        _ports.Restart(portLoad);
        _loops.Restart(loopLoad);
        Dolinar.Restart();
    }

    /// <summary>The first click of a port's counter after <paramref name="start"/>, if the slot has one.</summary>
    internal FrozenPort? FirstClick(int port, double start, CoherentState pulse, ref RandomSource random)
    {
        var rate = pulse.Photons + _hardware.Noise;
        var photon = start + (random.NextExponential() / rate);
        return FirstCounted(port, photon, rate, pulse, ref random);
    }

    /// <summary>Runs one detector on each port to its first click.</summary>
    internal void Watch(PortLight light, ref RandomSource random, List<FrozenPort> frozen)
    {
        frozen.Clear();
        var lit = light.Lit;
        foreach (var (port, state) in lit)
        {
            if (FirstClick(port, 0, state, ref random) is { } click)
            {
                frozen.Add(click);
            }
        }

        var rate = _hardware.Noise + light.Floor;
        if (rate == 0 || lit.Length == light.Modes)
        {
            return;
        }

        // Laid end to end, the slots of the dark ports are one Poisson process, so only their clicks cost time.
        var next = 0;
        var position = random.NextExponential() / rate;
        while (position < light.Modes)
        {
            var port = (int)position;
            while (next < lit.Length && lit[next].Port < port)
            {
                next++;
            }

            var isDark = next == lit.Length || lit[next].Port != port;
            if (isDark && FirstCounted(port, position - port, rate, CoherentState.Vacuum, ref random) is { } click)
            {
                frozen.Add(click);
            }

            position = port + 1 + (random.NextExponential() / rate);
        }
    }

    /// <summary>A key that orders clicks in time, and at random within one slice.</summary>
    internal double Precedence(double time, ref RandomSource random) =>
        _steps is { } steps ? time - (random.NextUniform() / steps) : time;

    // Follows a port's photons, from the one at the given time, until one meets a pixel that can see.
    private FrozenPort? FirstCounted(int port, double time, double rate, CoherentState pulse, ref RandomSource random)
    {
        var counter = time < 1 ? _ports.Counter(port, ref random) : null;
        while (time < 1 && counter?.Counts(_ports.Start + time, ref random) == false)
        {
            time = Math.Max(time, counter.BlindUntil - _ports.Start);
            time += random.NextExponential() / rate;
        }

        if (!(time < 1))
        {
            return null;
        }

        var registered = _hardware.Jitter > 0 ? time + (_hardware.Jitter * random.NextGaussian()) : time;
        var handed = EndOfSlice(Math.Max(time, registered)) + _hardware.FeedbackDelay;
        return new(port, time, EndOfSlice(registered), handed, pulse);
    }

    private double EndOfSlice(double time) => _steps is { } steps ? Math.Ceiling(time * steps) / steps : time;
}
