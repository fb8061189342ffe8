using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>
/// A photon counter whose pixels are each blind for the dead time after a count. A photon that meets a blind pixel does
/// not prolong that. Times are in slots, and must not run backwards.
/// </summary>
internal sealed class PhotonCounter(Hardware hardware)
{
    // When each blind pixel recovers, earliest first.
    private readonly Queue<double> _recoveries = new();

    /// <summary>The time before which no photon can be counted.</summary>
    public double BlindUntil => _recoveries.Count == hardware.Pixels ? _recoveries.Peek() : double.NegativeInfinity;

    /// <summary>Whether a photon at this time is counted.</summary>
    public bool Counts(double time, ref RandomSource random)
    {
        if (hardware.DeadTime == 0)
        {
            return true;
        }

        while (_recoveries.TryPeek(out var recovery) && recovery <= time)
        {
            _recoveries.Dequeue();
        }

        if (_recoveries.Count > 0 && random.NextBelow(hardware.Pixels) < _recoveries.Count)
        {
            return false;
        }

        _recoveries.Enqueue(time + hardware.DeadTime);
        return true;
    }

    /// <summary>Puts the counter, at time 0, in a state that long exposure to steady light leaves it in.</summary>
    /// <param name="load">The counts per slot that it would make with no dead time.</param>
    /// <param name="random">The source of chance.</param>
    public void Prime(double load, ref RandomSource random)
    {
        _recoveries.Clear();
        var perDeadTime = load * hardware.DeadTime / hardware.Pixels;
        var blind = 0;
        for (var pixel = 0; pixel < hardware.Pixels && perDeadTime > 0; pixel++)
        {
            blind += random.NextUniform() * (1 + perDeadTime) < perDeadTime ? 1 : 0;
        }

        // Uniform times, drawn in rising order.
        var later = 1.0;
        for (; blind > 0; blind--)
        {
            later *= Math.Pow(random.NextUniform(), 1.0 / blind);
            _recoveries.Enqueue((1 - later) * hardware.DeadTime);
        }
    }
}
