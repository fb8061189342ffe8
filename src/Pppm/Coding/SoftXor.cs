using System.Numerics;
using System.Runtime.CompilerServices;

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
    public static Vector<float> Magnitude(Vector<float> a, Vector<float> b)
    {
        Vector<float> near = Vector.MaxNative(new Vector<float>(Reach) - Vector.Abs(a - b), Vector<float>.Zero);
        Vector<float> far = Vector.MaxNative(new Vector<float>(Reach) - (a + b), Vector<float>.Zero);
        return Vector.MinNative(a, b) - (Curvature * (near - far) * (near + far));
    }

    /// <summary>The sign bits alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Sign(Vector<float> ratios) => ratios & new Vector<float>(-0f);
}
