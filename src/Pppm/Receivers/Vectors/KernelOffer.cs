using Pppm.Optics;

namespace Pppm.Receivers.Vectors;

/// <summary>A vector kernel, with the imperfections that it has declared.</summary>
internal sealed class KernelOffer(
    IReadOnlyList<Imperfection> handles,
    Func<OpticalSetup, HadamardNetwork, bool, VectorKernel> create
)
{
    /// <summary>The kernel, or null if the link is beyond it.</summary>
    public VectorKernel? For(OpticalSetup setup, HadamardNetwork device, bool fullNetwork)
    {
        var isDeclared = setup.Hardware.Present.All(handles.Contains);
        return isDeclared && VectorKernel.Fits(setup, fullNetwork) ? create(setup, device, fullNetwork) : null;
    }
}
