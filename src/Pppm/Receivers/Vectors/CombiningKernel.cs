using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pppm.Optics;
using static Pppm.Receivers.Vectors.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors;

/// <summary>The vector form of <see cref="CombiningReceiver"/>.</summary>
internal sealed class CombiningKernel(OpticalSetup setup, HadamardNetwork device, bool fullNetwork)
    : VectorKernel(setup, device, fullNetwork)
{
    public static KernelOffer Offer { get; } =
        new(Handles, (setup, device, full) => new CombiningKernel(setup, device, full));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Lanes Read(ref LaneRandom random)
    {
        var found = Clicks.Span;
        ref LaneClick first = ref found[0];
        ref LaneClick second = ref found[1];
        ref LaneClick leftover = ref found[2];
        Ports.NextClick(Lanes.Zero, ref random, out first);
        Ports.NextClick(first.Time, ref random, out second);

        // The splitter conserves power, so its two outputs together click as the two ports would.
        var both = first.Photons + second.Photons + All(2 * Setup.Hardware.Noise);
        var sumRate = (both * 0.5) + (first.Real * second.Real) + (first.Imaginary * second.Imaginary);
        var time = second.Time + (random.NextExponential() / both);
        var relative = If(Vector512.LessThan(random.NextUniform() * both, sumRate), Lanes.One, -Lanes.One);
        var silent = Vector512.AndNot(second.Mask, Vector512.LessThan(time, Lanes.One));
        leftover.Mask = Vector512.AndNot(first.Mask, silent);
        leftover.Time = If(second.Mask, time, first.Time);
        leftover.Real = If(second.Mask, (first.Real + (relative * second.Real)) * Math.Sqrt(0.5), first.Real);
        leftover.Imaginary = If(
            second.Mask,
            (first.Imaginary + (relative * second.Imaginary)) * Math.Sqrt(0.5),
            first.Imaginary
        );
        var sign = Dolinar.Read(leftover, All(Photons), ref random) & leftover.Mask;
        return Score(first, sign) + Score(second, sign * relative) + (silent & All(Outcome.SilentUnit));
    }
}
