using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pppm.Optics;
using Pppm.Receivers.Vectors.Arithmetic;
using static Pppm.Receivers.Vectors.Arithmetic.SingleMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using Singles = System.Runtime.Intrinsics.Vector512<float>;

namespace Pppm.Receivers.Vectors.Light;

/// <summary>
/// The phase noise and drift on each mode of eight codewords, in turns and in single precision. A vector holds two
/// modes. Each step has its own short loop, so that the modes' long chains of arithmetic overlap.
/// </summary>
internal sealed class LanePhases(int modes, Hardware hardware)
{
    // Gaussian numbers come for four modes at a time.
    private readonly Aligned<Singles> _turns = new(Math.Max(modes, 4) / 2);
    private readonly Aligned<Singles> _steps = new(Math.Max(modes, 4) / 2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(ref LaneRandom random)
    {
        if (hardware.PhaseNoise > 0)
        {
            DrawGaussian(_turns.Span, hardware.PhaseNoise, ref random);
        }
        else
        {
            _turns.Span.Clear();
        }

        if (hardware.PhaseDrift > 0 && modes > 1)
        {
            DrawGaussian(_steps.Span, hardware.PhaseDrift, ref random);
            AddDrift(ByMode(_steps), ByMode(_turns));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int mode, Lanes turns) => ByMode(_turns)[mode] += Narrow(turns);

    /// <summary>
    /// Turns each mode by its own phase. If the modes are real, their imaginary parts are only written.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Turn(Span<Lanes> real, Span<Lanes> imaginary, bool isReal)
    {
        var turns = _turns.Span;
        for (var mode = 0; mode < real.Length; mode += 2)
        {
            var sine = SinCos(turns[mode / 2], out var cosine);
            Turn(ref real[mode], ref imaginary[mode], Vector512.WidenLower(sine), Vector512.WidenLower(cosine), isReal);
            if (mode + 1 < real.Length)
            {
                Turn(
                    ref real[mode + 1],
                    ref imaginary[mode + 1],
                    Vector512.WidenUpper(sine),
                    Vector512.WidenUpper(cosine),
                    isReal
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(ref Lanes real, ref Lanes imaginary, Lanes sine, Lanes cosine, bool isReal)
    {
        var x = real;
        var y = imaginary;
        real = isReal ? x * cosine : (x * cosine) - (y * sine);
        imaginary = isReal ? x * sine : (x * sine) + (y * cosine);
    }

    private static void DrawGaussian(Span<Singles> turns, double radians, ref LaneRandom random) =>
        SingleLaws.FillGaussian(turns, (float)(radians / Math.Tau), ref random);

    // The receiver's phase reference follows the codeword's mean phase.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddDrift(Span<Vector256<float>> steps, Span<Vector256<float>> turns)
    {
        var phase = Vector256<float>.Zero;
        var sum = Vector256<float>.Zero;
        foreach (ref var step in steps)
        {
            phase += step;
            step = phase;
            sum += phase;
        }

        var reference = sum / steps.Length;
        for (var mode = 0; mode < turns.Length; mode++)
        {
            turns[mode] += steps[mode] - reference;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector256<float>> ByMode(Aligned<Singles> values) =>
        MemoryMarshal.Cast<Singles, Vector256<float>>(values.Span)[..modes];
}
