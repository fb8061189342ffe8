using System.Runtime.CompilerServices;
using Pppm.Optics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors;

/// <summary>The linear optics for eight codewords at once: element k of a span holds mode k of each.</summary>
internal static class LaneNetwork
{
    /// <summary>
    /// The Walsh-Hadamard transform without its factor 1/sqrt(N), two stages to a pass. It may work in place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(ReadOnlySpan<Lanes> input, Span<Lanes> output)
    {
        var span = 1;
        for (; 4 * span <= output.Length; span *= 4, input = output)
        {
            for (var index = 0; index < output.Length / 4; index++)
            {
                var k = index + (3 * (index & -span));
                Lanes a = input[k];
                Lanes b = input[k + span];
                Lanes c = input[k + (2 * span)];
                Lanes d = input[k + (3 * span)];
                Lanes firstSum = a + b;
                Lanes firstDifference = a - b;
                Lanes secondSum = c + d;
                Lanes secondDifference = c - d;
                output[k] = firstSum + secondSum;
                output[k + span] = firstDifference + secondDifference;
                output[k + (2 * span)] = firstSum - secondSum;
                output[k + (3 * span)] = firstDifference - secondDifference;
            }
        }

        for (var k = 0; k < output.Length - span; k++)
        {
            var lower = input[k];
            var upper = input[k + span];
            output[k] = lower + upper;
            output[k + span] = lower - upper;
        }

        if (output.Length == 1)
        {
            output[0] = input[0];
        }
    }

    /// <summary>Passes one quadrature through a device's own splitters, without its loss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(Span<Lanes> modes, HadamardNetwork device)
    {
        for (var stage = 0; stage < device.Stages; stage++)
        {
            for (var index = 0; index < modes.Length / 2; index++)
            {
                var (lower, upper) = HadamardNetwork.Ports(stage, index);
                var splitter = device.Splitter(stage, index);
                var t = LaneMath.All(splitter.Transmission);
                var r = LaneMath.All(splitter.Reflection);
                var a = modes[lower];
                var b = modes[upper];
                modes[lower] = (t * a) + (r * b);
                modes[upper] = (r * a) - (t * b);
            }
        }
    }
}
