using Pppm.Rates;
using Pppm.Rates.Schemes;
using Pppm.Simulation;

namespace Pppm.Planning.Design;

/// <summary>The receivers that read BPSK symbol by symbol, which a joint-detection receiver has to beat.</summary>
internal static class SymbolRivals
{
    // The approximate model is never this far below the truth.
    private const double Hopeless = 0.5;

    private static readonly Scheme[] Schemes = [.. SchemeCatalogue.All.OfType<BpskScheme>()];

    public static bool Include(Scheme scheme) => Schemes.Contains(scheme);

    /// <summary>
    /// Each of them at its best on the point's hardware, with photon counts wherever a ranking would try them.
    /// </summary>
    public static List<Candidate> At(OperatingPoint point) =>
        Candidate.Within(Schemes, point with { AppliedDisplacement = null }, new(), everyDoubling: false);

    /// <summary>The plans that could be the best.</summary>
    public static List<RateResult> Contenders(OperatingPoint point)
    {
        var plans = At(point).ConvertAll(candidate => candidate.Plan());
        var best = plans.Max(plan => plan.Rate);
        return plans.FindAll(plan => plan.Rate >= Hopeless * best);
    }

    /// <summary>
    /// Among rates that cannot be told apart it takes the surest, so that luck does not favour a simulated one.
    /// </summary>
    public static RateEstimate Best(OperatingPoint point, Appraiser appraiser) =>
        Contenders(point).Select(plan => appraiser.Of(plan)).OrderByDescending(each => each.Rate.Low).First();
}
