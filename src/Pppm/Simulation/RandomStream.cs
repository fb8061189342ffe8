using Pppm.Rates;
using Pppm.Rates.Models;

namespace Pppm.Simulation;

/// <summary>
/// The versions of the random stream. A new one comes whenever a seed gives other samples, so that old and new samples
/// are never joined.
/// </summary>
internal static class RandomStream
{
    public const int LatestVersion = 2;

    /// <summary>The oldest version that gives a run's samples.</summary>
    public static int VersionOf(RateResult design, RunOptions options)
    {
        var isNewOnKernel =
            design.Link is { } link
            && WasReadable(link, design.Point.Soft)
            && AllowsKernel(link, design.Point.Soft, options);
        return design.Point.IsBeyondFirstFormat || isNewOnKernel ? LatestVersion : 1;
    }

    /// <summary>
    /// Whether a run may use a vector kernel. One that began in version 1 keeps the receivers that it began with.
    /// </summary>
    public static bool AllowsKernel(Link link, bool soft, RunOptions options) =>
        options.Engine != Engine.Reference
        && !link.IsFirstModel
        && !(options.KeepsFirstStream && WasReadable(link, soft));

    // What the kernels of version 1 left to the readable receivers.
    private static bool WasReadable(Link link, bool soft) =>
        soft || link.Steps is not null || link.ConstantEnvelope || link.Hardware.MaxDisplacement is not null;
}
