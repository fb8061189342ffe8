using System.Runtime.CompilerServices;
using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>
/// The Dolinar receiver, click by click. It holds a guess of the sign, displaces the light so as to null that guess,
/// and flips the guess at each click. With displacement u the click rate is |β|² + u² ∓ 2 V Re(β) u + ν.
/// An instance serves one thread.
/// </summary>
/// <param name="hardware">Its noise, visibility, dead time, feedback delay and displacement cap; null for none.</param>
public sealed class DolinarDetector(Hardware? hardware = null)
{
    /// <summary>
    /// The displacement diverges at t = 0, so reading starts where the bias is this share of its final value.
    /// </summary>
    internal const double StartingBias = 1e-3;

    private readonly Hardware _hardware = hardware ?? Hardware.Ideal;
    private readonly Queue<double> _pendingFlips = new();

    /// <summary>Decides between +β and -β, and returns +1 or -1.</summary>
    /// <param name="pulse">The light as it reaches the detector.</param>
    /// <param name="designPhotons">The photon number that the feedback expects to reach it.</param>
    /// <param name="random">The source of chance.</param>
    public int Read(CoherentState pulse, double designPhotons, ref RandomSource random) =>
        ReadFrom(0, Detected(pulse, _hardware), Detected(designPhotons, _hardware), ref random);

    internal static CoherentState Detected(CoherentState pulse, Hardware hardware)
    {
        Require.Between("photons", pulse.Photons, 0, OpticalSetup.MaxClicks);
        return pulse.Attenuate(hardware.Efficiency);
    }

    internal static double Detected(double designPhotons, Hardware hardware) =>
        Require.Between("photons", designPhotons, 0, OpticalSetup.MaxClicks) * hardware.Efficiency;

    /// <summary>
    /// Reads what is left of a slot from <paramref name="start"/> on. All losses are already in the photon numbers.
    /// </summary>
    internal int ReadFrom(
        double start,
        CoherentState pulse,
        double designPhotons,
        ref RandomSource random,
        List<ReceiverStep>? trace = null,
        int port = 0
    )
    {
        var guess = random.NextSign();
        trace?.Add(new(StepKind.DolinarStart, port, start, guess));
        var duration = 1 - start;
        var design = designPhotons + _hardware.Noise;
        if (duration * design < 1e-200)
        {
            return guess;
        }

        var time = StartingBias * StartingBias * Stable.Click(4 * design * duration) / (4 * design);
        var nulled = guess;
        var displacement = Displacement(design, time);
        var last = Displacement(design, duration);
        _pendingFlips.Clear();
        while (true)
        {
            // Thinning. The displacement only falls, and the rate is convex in it, so its two ends bound the rate.
            var ceiling = Math.Max(ClickRate(pulse, nulled * displacement), ClickRate(pulse, nulled * last));
            var candidate = time + (random.NextExponential() / ceiling);
            if (_pendingFlips.TryPeek(out var flip) && flip <= Math.Min(candidate, duration))
            {
                time = Math.Max(time, _pendingFlips.Dequeue());
                nulled = -nulled;
                continue;
            }

            if (candidate >= duration)
            {
                return guess;
            }

            time = candidate;
            displacement = Displacement(design, candidate);
            if (random.NextUniform() * ceiling < ClickRate(pulse, nulled * displacement))
            {
                guess = -guess;
                trace?.Add(new(StepKind.DolinarClick, port, start + time, guess));
                if (_hardware.FeedbackDelay > 0)
                {
                    _pendingFlips.Enqueue(time + _hardware.FeedbackDelay);
                }
                else
                {
                    nulled = guess;
                }

                time += _hardware.DeadTime;
            }
        }
    }

    // u = Vβ / D(t), in which V cancels: u² = (β² + ν) / c(4 (β² + ν) t).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Displacement(double design, double time) =>
        Math.Sqrt(Math.Min(design / Stable.Click(4 * design * time), _hardware.MaxDisplacement ?? double.MaxValue));

    // Only the share V of the displacement interferes; the rest adds its power.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ClickRate(CoherentState pulse, double displacement)
    {
        var interfering = _hardware.Visibility * displacement;
        return pulse.Displace(-interfering).Photons
            + ((displacement * displacement) - (interfering * interfering))
            + _hardware.Noise;
    }
}
