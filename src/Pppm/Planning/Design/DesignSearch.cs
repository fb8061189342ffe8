using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Planning.Design;

/// <summary>A candidate with its rate and its place.</summary>
internal sealed record RankedDesign(Candidate Candidate, RateEstimate Estimate, Place Place)
{
    public RateResult Design => Estimate.Design;
}

/// <summary>Ranks what can be built at one energy.</summary>
internal static class DesignSearch
{
    private const double PilotEffort = 0.1;

    /// <summary>The candidates at their best parameters, best first.</summary>
    public static List<RankedDesign> Rank(
        IReadOnlyList<Candidate> candidates,
        Appraiser appraiser,
        Action<double>? progress = null
    )
    {
        var plans = new RateResult[candidates.Count];
        Parallel.For(0, plans.Length, appraiser.Parallelism, index =>
            plans[^(index + 1)] = candidates[^(index + 1)].Plan()
        );
        var rated = new List<(Candidate Candidate, RateEstimate Estimate)>();
        for (var index = 0; index < plans.Length; index++)
        {
            if (!plans[..index].Any(simpler => Repeats(plans[index], simpler)))
            {
                rated.Add((candidates[index], appraiser.Of(WithBestModes(candidates[index], plans[index], appraiser))));
            }

            progress?.Invoke((index + 1.0) / plans.Length);
        }

        rated =
        [
            .. rated
                .OrderByDescending(each => each.Estimate.Rate.Value)
                .ThenBy(each => PartCount.Of(each.Estimate.Design).Total),
        ];
        return
        [
            .. rated.Zip(Ranking.Of([.. rated.Select(each => each.Estimate.Rate)]), (each, place) =>
                new RankedDesign(each.Candidate, each.Estimate, place)
            ),
        ];
    }

    /// <summary>Whether a plan leaves its extra pulse counts unused, and so is a simpler code over again.</summary>
    public static bool Repeats(RateResult plan, RateResult simpler) =>
        plan is { Weights: not null, Link: { } link }
        && simpler.Link is { HasNetwork: true } other
        && link.Modes == other.Modes
        && link.Prior.MaxPulses == other.Prior.MaxPulses
        && (
            link.Prior.MaxPulses == 1
            || (plan.Scheme == simpler.Scheme && link.ConstantEnvelope == other.ConstantEnvelope)
        )
        && plan.Rate <= simpler.Rate * (1 + Ranking.Resolution);

    // The model that chose N knows leakage only roughly and a slow loop not at all, so pilot runs try its neighbours.
    private static RateResult WithBestModes(Candidate candidate, RateResult plan, Appraiser appraiser)
    {
        if (candidate.HasClosedForm || plan.Modes is not { } planned)
        {
            return plan;
        }

        var best = appraiser.Of(plan, PilotEffort, isPilot: true);
        foreach (var factor in (ReadOnlySpan<double>)[2, 0.5])
        {
            for (var modes = (int)(planned * factor); candidate.Allows(modes); modes = (int)(modes * factor))
            {
                var next = appraiser.Of(candidate.With(modes).Plan(), PilotEffort, isPilot: true);
                if (next.Rate.Value <= best.Rate.High)
                {
                    break;
                }

                best = next;
            }
        }

        return best.Design;
    }
}
