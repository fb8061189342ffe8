using Pppm.Codes;
using Pppm.Rates.Models;
using Pppm.Receivers;

namespace Pppm.Rates.Likelihoods;

/// <summary>
/// The decoder's belief q(y|x) about a link. The mean of the information density over samples is an achievable rate,
/// and the mutual information when the belief is true. Threads may share an instance.
/// </summary>
internal abstract class Metric(Link link)
{
    public Link Link => link;

    /// <summary>The density of an outcome, if the metric sees no more of a detection than that.</summary>
    public virtual Func<Outcome, double>? DensityOfOutcome => null;

    /// <summary>
    /// Whether it sees only ports, signs and counts, so that the same few cases come again and again.
    /// </summary>
    public abstract bool IsDiscrete { get; }

    /// <summary>Its vector form for one thread, if it has one.</summary>
    public virtual LaneMetric? CreateLaneMetric() => null;

    /// <summary>The information density log2[q(y|x) / Σ P(x') q(y|x')] in bits.</summary>
    /// <param name="sent">x.</param>
    /// <param name="detection">y.</param>
    /// <param name="likelihood">Room to work in, which one thread may reuse.</param>
    public abstract double Density(Codeword sent, Detection detection, Likelihood likelihood);
}
