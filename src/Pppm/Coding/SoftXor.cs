using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pppm.Coding;

/// <summary>The log-likelihood ratio of the XOR of two bits: 2 atanh(tanh(a/2) tanh(b/2)).</summary>
internal static class SoftXor
{
    // ln(1 + exp(-x)) is taken as Curvature·(Reach - x)² up to Reach, which has the true slope at 0.
    private const float Reach = 2.5f;
    private const float Curvature = 0.1f;

    /// <summary>
    /// From the two magnitudes: the smaller one, less ln(1 + exp(-|a - b|)), plus ln(1 + exp(-a - b)).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Magnitude(Vector256<float> a, Vector256<float> b)
    {
        Vector256<float> near = Vector256.MaxNative(
            Vector256.Create(Reach) - Vector256.Abs(a - b),
            Vector256<float>.Zero
        );
        Vector256<float> far = Vector256.MaxNative(Vector256.Create(Reach) - (a + b), Vector256<float>.Zero);
        return Vector256.MinNative(a, b) - (Curvature * (near - far) * (near + far));
    }

    /// <summary>The sign bits alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Sign(Vector256<float> ratios) => ratios & Vector256.Create(-0f);
}
