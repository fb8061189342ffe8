using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Pppm.Coding.Scppm.Decoding;

/// <summary>What the two decoders tell each other: the chance that a bit is 1, in each lane.</summary>
internal static class Chances
{
    // No message is surer than this, so that each can be divided out again.
    private const float Least = 1e-5f;

    /// <summary>From the weights of the two values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes From(Lanes zero, Lanes one) =>
        Vector256.MinNative(
            Vector256.MaxNative(one / (zero + one), Vector256.Create(Least)),
            Vector256.Create(1 - Least)
        );

    /// <summary>The chance of the value that a mask stands for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Of(Lanes isOne, Lanes chance) => Vector256.Abs(Vector256.AndNot(Lanes.One, isOne) - chance);

    /// <summary>The chance of 0 less that of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Bias(Lanes chance) => Lanes.One - chance - chance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes OfXor(Lanes first, Lanes second) =>
        (first * (Lanes.One - second)) + (second * (Lanes.One - first));
}
