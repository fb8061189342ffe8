using Pppm.Numerics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Planning.Design;

/// <summary>Ranks what can be built at one energy.</summary>
internal static class DesignSearch
{
    private const double PilotEffort = 0.1;

    /// <summary>The candidates at their best parameters, best first.</summary>
    /// <param name="candidates">What can be built.</param>
    /// <param name="appraiser">Gives the rates.</param>
    /// <param name="progress">Hears the share that is done.</param>
    /// <param name="finished">Hears of each candidate as it is rated, on any thread. It has no place yet.</param>
    public static List<RankedDesign> Rank(
        IReadOnlyList<Candidate> candidates,
        Appraiser appraiser,
        Action<double>? progress = null,
        Action<RankedDesign>? finished = null
    )
    {
        // Closed forms are rated by their plans, and so go first. Within each kind the costly ones are listed last.
        int[] order = [.. Enumerable.Range(0, candidates.Count).Reverse().OrderBy(at => !candidates[at].HasClosedForm)];
        var plans = new RateResult[candidates.Count];
        var steps = candidates.Count + candidates.Count(candidate => !candidate.HasClosedForm);
        var taken = -1;
        var done = 0;
        ParallelWork.For(order.Length, appraiser.Parallelism, _ =>
        {
            var index = order[Interlocked.Increment(ref taken)];
            plans[index] = candidates[index].Plan();
            if (candidates[index].HasClosedForm)
            {
                finished?.Invoke(new(candidates[index], new(plans[index], null), default));
            }

            progress?.Invoke((double)Interlocked.Increment(ref done) / steps);
        });

        var rated = new List<(Candidate Candidate, RateEstimate Estimate)>();
        foreach (var (index, candidate) in candidates.Index())
        {
            var isNew = !plans[..index].Any(simpler => Repeats(plans[index], simpler));
            if (isNew)
            {
                rated.Add((candidate, appraiser.Of(WithBestModes(candidate, plans[index], appraiser))));
            }

            if (isNew && !candidate.HasClosedForm)
            {
                finished?.Invoke(new(candidate, rated[^1].Estimate, default));
            }

            done += candidate.HasClosedForm ? 0 : 1;
            progress?.Invoke((double)done / steps);
        }

        rated =
        [
            .. rated
                .OrderByDescending(each => each.Candidate.Merit(each.Estimate).Value)
                .ThenBy(each => each.Estimate.Parts.Total),
        ];
        var places = Ranking.Of([.. rated.Select(each => each.Candidate.Merit(each.Estimate))]);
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
                if (candidate.Merit(next).Value <= candidate.Merit(best).High)
                {
                    break;
                }

                best = next;
            }
        }

        return best.Design;
    }
}
