using System.Runtime.InteropServices;
using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>
/// A receiver's photon counters, by number, and the clock that carries their dead time from one codeword to the next. A
/// counter is made when it is first used, since a large network has many that never are.
/// </summary>
/// <param name="hardware">Their dead time and pixels.</param>
/// <param name="period">
/// The slots from one codeword to the next; null if each codeword finds the counters recovered.
/// </param>
internal sealed class CounterBank(Hardware hardware, int? period)
{
    private readonly Dictionary<int, PhotonCounter> _counters = [];
    private long _codeword = -1;
    private double _load;

    /// <summary>The time at which the present codeword began.</summary>
    public double Start => _codeword * (double)(period ?? 0);

    /// <summary>Whether one codeword's slot is followed at once by the next one's.</summary>
    public bool IsModeByMode => period == 1;

    public void NextCodeword()
    {
        _codeword++;
        if (period is null)
        {
            _counters.Clear();
        }
    }

    /// <summary>
    /// Begins a run that has nothing to do with the last, with counters that have long been under this load.
    /// </summary>
    /// <inheritdoc cref="PhotonCounter.Prime" path="/param[@name='load']"/>
    public void Restart(double load)
    {
        _counters.Clear();
        _codeword = -1;
        _load = load;
    }

    /// <summary>The counter of that number; null where there is no dead time to keep track of.</summary>
    public PhotonCounter? Counter(int number, ref RandomSource random)
    {
        if (hardware.DeadTime == 0)
        {
            return null;
        }

        ref var counter = ref CollectionsMarshal.GetValueRefOrAddDefault(_counters, number, out _);
        if (counter is null)
        {
            counter = new(hardware);
            counter.Prime(_load, ref random);
        }

        return counter;
    }
}
