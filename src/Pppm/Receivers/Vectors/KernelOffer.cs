using Pppm.Optics;

namespace Pppm.Receivers.Vectors;

/// <summary>A vector kernel, with the imperfections that it has declared.</summary>
internal sealed class KernelOffer(IReadOnlyList<Imperfection> handles, Func<KernelSetup, VectorKernel> create)
{
    /// <summary>Whether the link is within the kernel's reach.</summary>
    public bool Suits(OpticalSetup setup, bool fullNetwork) =>
        setup.Hardware.Present.All(handles.Contains) && VectorKernel.Fits(setup, fullNetwork);

    /// <summary>A kernel for one thread, on a link that it suits.</summary>
    public VectorKernel Create(KernelSetup setup) => create(setup);
}
