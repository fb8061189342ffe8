using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HalfLanes = System.Runtime.Intrinsics.Vector256<double>;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using Singles = System.Runtime.Intrinsics.Vector256<float>;

namespace Pppm.Receivers.Vectors;

/// <summary>
/// Gaussian phase noise on eight codewords, in single precision. Each step has its own short loop, so that it fits
/// the registers of a 256-bit processor and the modes' long chains of arithmetic overlap.
/// </summary>
internal sealed class LanePhases(int modes, double deviation)
{
    // One draw serves four modes.
    private readonly Aligned<Singles> _turns = new(Math.Max(modes, 4));

    /// <summary>Turns each mode's real amplitude by its own phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Dephase(Span<Lanes> real, Span<Lanes> imaginary, ref LaneRandom random)
    {
        var turns = _turns.Span;
        foreach (ref var bits in MemoryMarshal.Cast<Singles, Vector512<ulong>>(turns))
        {
            bits = random.NextBits();
        }

        MakeGaussian(turns, (float)(deviation / Math.Tau));
        Turn(
            turns[..modes],
            MemoryMarshal.Cast<Lanes, HalfLanes>(real),
            MemoryMarshal.Cast<Lanes, HalfLanes>(imaginary)
        );
    }

    // Box-Muller, in place, on the random bits of modes k and k + 2.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MakeGaussian(Span<Singles> values, float scale)
    {
        for (var pair = 0; pair < values.Length / 2; pair++)
        {
            var k = pair + (pair & -2);
            var uniform =
                (Vector256.ConvertToSingle(values[k].AsInt32() >>> 1) + Vector256.Create(0.5f)) * (1f / (1L << 31));
            var radius = Vector256.Sqrt(Vector256.Abs(LaneMath.Log(uniform) * 2)) * scale;
            var sine = LaneMath.SinCos(
                Vector256.ConvertToSingle(values[k + 2].AsInt32()) * (1f / (1L << 32)),
                out var cosine
            );
            values[k] = radius * sine;
            values[k + 2] = radius * cosine;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Turn(ReadOnlySpan<Singles> turns, Span<HalfLanes> real, Span<HalfLanes> imaginary)
    {
        for (var k = 0; k < turns.Length; k++)
        {
            var sine = LaneMath.SinCos(turns[k], out var cosine);
            HalfLanes lower = real[2 * k];
            HalfLanes upper = real[(2 * k) + 1];
            imaginary[2 * k] = lower * Vector256.WidenLower(sine);
            imaginary[(2 * k) + 1] = upper * Vector256.WidenUpper(sine);
            real[2 * k] = lower * Vector256.WidenLower(cosine);
            real[(2 * k) + 1] = upper * Vector256.WidenUpper(cosine);
        }
    }
}
