using Pppm.Numerics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Planning.Design;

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
        // The costly candidates are listed last, and start first.
        var plans = ParallelWork.Select(candidates.Count, appraiser.Parallelism, index =>
            candidates[^(index + 1)].Plan()
        );
        Array.Reverse(plans);

        var rated = new List<(Candidate Candidate, RateEstimate Estimate)>();
        for (var index = 0; index < plans.Length; index++)
        {
            if (!plans[..index].Any(simpler => Repeats(plans[index], simpler)))
            {
                var best = WithBestModes(candidates[index], plans[index], appraiser);
                rated.Add((candidates[index], appraiser.Of(best)));
            }

            progress?.Invoke((index + 1.0) / plans.Length);
        }

        rated =
        [
            .. rated.OrderByDescending(each => each.Estimate.Rate.Value).ThenBy(each => each.Estimate.Parts.Total),
        ];
        var places = Ranking.Of([.. rated.Select(each => each.Estimate.Rate)]);
        var ranked = rated.Zip(places, (each, place) => new RankedDesign(each.Candidate, each.Estimate, place));

        // Within a tie, a simulated rate has not been shown to beat an exact one.
        return [.. ranked.OrderBy(each => each.Place.Rank).ThenBy(each => each.Estimate.Simulated is not null)];
    }

    /// <summary>
    /// Whether a plan gains nothing from its extra pulse counts or its photon counts, and so is a simpler code over
    /// again.
    /// </summary>
    public static bool Repeats(RateResult plan, RateResult simpler)
    {
        if (plan.Link is not { } link || simpler.Link is not { } other || link.Prior.MaxPulses != other.Prior.MaxPulses)
        {
            return false;
        }

        if (link.IsNumberResolving != other.IsNumberResolving)
        {
            // No simulation of the usual length would see so small a gain.
            var least = plan.Scheme.ClosedFormObstacle(plan.Point) is null ? Ranking.Resolution : 1e-3;
            return link.IsNumberResolving && plan.Scheme == simpler.Scheme && plan.Rate <= simpler.Rate * (1 + least);
        }

        var isSameCode =
            link.Prior.MaxPulses == 1
                ? other.HasNetwork && link.ReadsSigns == other.ReadsSigns
                : plan.Scheme == simpler.Scheme && link.ConstantEnvelope == other.ConstantEnvelope;
        return isSameCode
            && plan.Weights is not null
            && link.Modes == other.Modes
            && plan.Rate <= simpler.Rate * (1 + Ranking.Resolution);
    }

    // The model that chose N knows leakage and slow detectors only roughly, so pilot runs try its neighbours.
    private static RateResult WithBestModes(Candidate candidate, RateResult plan, Appraiser appraiser)
    {
        if (candidate.HasClosedForm || !candidate.HasModes || plan.Modes is not { } planned)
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
