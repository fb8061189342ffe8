using Pppm.Rates.Likelihoods;
using Pppm.Receivers;

namespace Pppm.Simulation.Samplers;

/// <summary>Counts a link's outcomes. Where the density depends on the outcome alone, each is scored once.</summary>
internal abstract class LinkSampler(DecodingMetric metric) : Sampler
{
    protected DecodingMetric Metric { get; } = metric;

    protected OutcomeCounter Counter { get; } = new();

    public override Tally Collect()
    {
        foreach (var (outcome, count) in Counter.Drain())
        {
            Tally.Count(outcome, count);
            if (!Metric.IsSoft)
            {
                var density = Metric.Density(outcome);
                Tally.AddDensity(density, density * density, count);
            }
        }

        return base.Collect();
    }
}
