using Pppm.Numerics;
using Pppm.Rates;

namespace Pppm.Simulation;

/// <summary>A scheme's rate in closed form where there is one, and by simulation where there is not.</summary>
/// <param name="Design">The parameters. Report <see cref="Rate"/>, never the rate in here.</param>
/// <param name="Simulated">The simulation, if one was needed.</param>
internal sealed record RateEstimate(RateResult Design, SimulationResult? Simulated)
{
    /// <summary>The rate; a closed form has an interval of no width.</summary>
    public Interval Rate =>
        Simulated is { } run ? new(run.Rate, run.RateLow, run.RateHigh) : new(Design.Rate, Design.Rate, Design.Rate);

    /// <summary>The estimate at a point, without the settings that do not apply. Null for a formula that cannot describe the hardware.</summary>
    public static RateEstimate? Of(
        Scheme scheme,
        OperatingPoint point,
        RunOptions options,
        CancellationToken cancellation = default
    )
    {
        point = scheme.Restrict(point);
        if (scheme.ClosedFormObstacle(point) is null)
        {
            return new(scheme.Plan(point), null);
        }

        if (scheme.Role != SchemeRole.PhotonCounting)
        {
            return null;
        }

        var run = Simulator.Run(scheme, point, options, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return new(run.Design, run);
    }
}
