using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pppm.Receivers;

/// <summary>Counts packed outcomes. A small direct-mapped cache keeps the dictionary out of the inner loop.</summary>
internal sealed class OutcomeCounter
{
    private const int SlotBits = 10;

    private readonly (long Key, long Count)[] _slots = new (long, long)[1 << SlotBits];
    private readonly Dictionary<long, long> _evicted = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(long packed)
    {
        ref var slot = ref _slots[(int)(((ulong)packed * 0x9E3779B97F4A7C15) >> (64 - SlotBits))];
        if (slot.Key != packed)
        {
            Evict(ref slot);
            slot.Key = packed;
        }

        slot.Count++;
    }

    /// <summary>Returns the counts, and starts again from none.</summary>
    public List<(Outcome Outcome, long Count)> Drain()
    {
        foreach (ref var slot in _slots.AsSpan())
        {
            Evict(ref slot);
        }

        var counts = _evicted.Select(entry => (Outcome.Unpack(entry.Key), entry.Value)).ToList();
        _evicted.Clear();
        return counts;
    }

    private void Evict(ref (long Key, long Count) slot)
    {
        if (slot.Count > 0)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_evicted, slot.Key, out _) += slot.Count;
            slot.Count = 0;
        }
    }
}
