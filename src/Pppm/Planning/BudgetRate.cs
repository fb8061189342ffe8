using Pppm.Numerics;
using Pppm.Simulation;

namespace Pppm.Planning;

/// <summary>What one scheme carries over one link.</summary>
/// <param name="Link">The link.</param>
/// <param name="Estimate">The scheme's parameters, and its bits per mode.</param>
public sealed record BudgetRate(LinkBudget Link, RateEstimate Estimate)
{
    /// <summary>Bits per second.</summary>
    public Interval BitRate =>
        new(Link.BitRate(Estimate.Rate.Value), Link.BitRate(Estimate.Rate.Low), Link.BitRate(Estimate.Rate.High));
}
