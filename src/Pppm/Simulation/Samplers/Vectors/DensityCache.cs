using System.Runtime.CompilerServices;

namespace Pppm.Simulation.Samplers.Vectors;

/// <summary>The densities that were met last, each in the place that its key hashes to. No key may be 0.</summary>
internal sealed class DensityCache(int placeBits)
{
    private readonly (long Key, double Density)[] _places = new (long, double)[1 << placeBits];

    /// <summary>The key's place, which may hold another key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref (long Key, double Density) PlaceOf(long key) =>
        ref _places[(int)(((ulong)key * 0x9E3779B97F4A7C15) >> (64 - placeBits))];
}
