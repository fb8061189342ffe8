using System.Runtime.CompilerServices;
using Pppm.Optics;
using static Pppm.Receivers.Vectors.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors;

/// <summary>The vector form of <see cref="DolinarReceiver"/>.</summary>
internal sealed class DolinarKernel(OpticalSetup setup, HadamardNetwork device, bool fullNetwork)
    : VectorKernel(setup, device, fullNetwork)
{
    public static KernelOffer Offer { get; } =
        new(Handles, (setup, device, full) => new DolinarKernel(setup, device, full));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Lanes Read(ref LaneRandom random) => ReadAlone(Ports.Only(), All(Photons), ref random);
}
