using System.Runtime.CompilerServices;
using Pppm.Optics;
using static Pppm.Receivers.Vectors.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors;

/// <summary>
/// Reads each port that clicks by itself: with a Dolinar loop where pulses have signs, else as a plain click.
/// </summary>
internal sealed class SeparateKernel(OpticalSetup setup, HadamardNetwork device, bool fullNetwork)
    : VectorKernel(setup, device, fullNetwork)
{
    public static KernelOffer Offer { get; } =
        new(Handles, (setup, device, full) => new SeparateKernel(setup, device, full));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Lanes Read(ref LaneRandom random)
    {
        var ranks = 0;
        var clicks = Lanes.Zero;
        var time = Lanes.Zero;
        var found = Clicks.Span;
        for (; ranks < Math.Min(found.Length, Setup.Modes); ranks++)
        {
            Ports.NextClick(time, ref random, out found[ranks]);
            if (!Any(found[ranks].Mask))
            {
                break;
            }

            time = found[ranks].Time;
            clicks += found[ranks].Mask & Lanes.One;
        }

        var design = All(Photons) / clicks;
        var packed = Lanes.Zero;
        for (var rank = 0; rank < ranks; rank++)
        {
            packed += ReadAlone(found[rank], design, ref random);
        }

        return packed;
    }
}
