using Pppm.Planning.Design;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Planning;

/// <summary>A scheme at its best parameters within the limits, with its rate and its place.</summary>
public sealed class RankedDesign
{
    internal RankedDesign(Candidate candidate, RateEstimate estimate, Place place)
    {
        Candidate = candidate;
        Estimate = estimate;
        Place = place;
    }

    /// <summary>The scheme, its parameters and its rate.</summary>
    public RateEstimate Estimate { get; }

    /// <summary>Its place.</summary>
    public Place Place { get; }

    internal Candidate Candidate { get; }

    internal RateResult Design => Estimate.Design;
}
