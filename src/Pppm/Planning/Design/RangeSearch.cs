using Pppm.Numerics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Planning.Design;

/// <summary>One receiver of fixed N over a range of energies. The transmitter's weights follow the energy.</summary>
/// <param name="Rates">Its rate at each energy.</param>
/// <param name="Shortfalls">The share by which that falls short of the best candidate there.</param>
internal sealed record Device(IReadOnlyList<RateEstimate> Rates, IReadOnlyList<Interval> Shortfalls)
{
    public Place Place { get; init; }

    public Interval WorstShortfall =>
        new(Shortfalls.Max(each => each.Value), Shortfalls.Max(each => each.Low), Shortfalls.Max(each => each.High));

    public RateEstimate AtWorst => Rates[Shortfalls.Index().MaxBy(each => each.Item.Value).Index];

    /// <summary>The plan that needs the most parts.</summary>
    public RateResult Largest => Rates.Select(each => each.Design).OrderBy(design => PartCount.Of(design).Total).Last();

    public double? PeakToMean => Rates.Max(each => each.Design.PeakToMean);
}

/// <summary>The devices, least shortfall first, and the best candidate at each energy.</summary>
internal sealed record RangeDesign(IReadOnlyList<Device> Devices, IReadOnlyList<RateEstimate> Best);

/// <summary>Finds the one device whose worst shortfall over a range of energies is least.</summary>
internal static class RangeSearch
{
    /// <param name="candidates">What can be built.</param>
    /// <param name="energies">In rising order, and above 0.</param>
    /// <param name="appraiser">Gives the rates.</param>
    /// <param name="progress">Hears the share that is done.</param>
    public static RangeDesign Search(
        IReadOnlyList<Candidate> candidates,
        IReadOnlyList<double> energies,
        Appraiser appraiser,
        Action<double>? progress = null
    )
    {
        var done = 0;
        T[] Across<T>(Func<int, T> at)
        {
            var results = new T[energies.Count];
            Parallel.For(0, results.Length, appraiser.Parallelism, index => results[index] = at(index));
            progress?.Invoke(++done / (4.0 * candidates.Count));
            return results;
        }

        var free = candidates.Select(candidate => Across(index => candidate.At(energies[index]).Plan())).ToList();
        double[] ceiling = [.. energies.Select((_, index) => free.Max(plans => plans[index].Rate))];
        var plans = new List<RateResult[]>();
        foreach (var (candidate, own) in candidates.Zip(free))
        {
            var chosen = candidate.HasModes
                ? candidate.With(SteadiestModes(candidate, own, ceiling, appraiser))
                : candidate;
            var device = Across(index =>
                own[index].Modes == chosen.Point.Modes ? own[index] : chosen.At(energies[index]).Plan()
            );
            if (!plans.Any(simpler => device.Zip(simpler).All(pair => DesignSearch.Repeats(pair.First, pair.Second))))
            {
                plans.Add(device);
            }
        }

        var rates = plans.Select(device => Across(index => appraiser.Of(device[index]))).ToList();
        var rivals = free.Select(own =>
                Across(index =>
                    rates.Select(device => device[index]).FirstOrDefault(known => known.Design == own[index])
                    ?? appraiser.Of(own[index])
                )
            )
            .ToList();
        RateEstimate[] best =
        [
            .. energies.Select(
                (_, index) =>
                    rivals.Concat(rates).Select(each => each[index]).OrderByDescending(each => each.Rate.Value).First()
            ),
        ];
        var devices = rates
            .Select(device => new Device(device, [.. device.Zip(best, Shortfall)]))
            .OrderBy(device => device.WorstShortfall.Value)
            .ToList();
        var places = Ranking.Of([
            .. devices
                .Select(device => device.WorstShortfall)
                .Select(gap => new Interval(1 - gap.Value, 1 - gap.High, 1 - gap.Low)),
        ]);
        return new([.. devices.Zip(places, (device, place) => device with { Place = place })], best);
    }

    // Beyond the N that suit the two ends, every energy only loses. One more on each side guards against a second peak.
    private static int SteadiestModes(Candidate candidate, RateResult[] free, double[] ceiling, Appraiser appraiser)
    {
        var suited = free.Select(plan => plan.Modes ?? 2).ToList();
        var sizes = Enumerable
            .Range(1, 20)
            .Select(n => 1 << n)
            .Where(modes => modes >= suited.Min() / 2 && modes <= suited.Max() * 2 && candidate.Allows(modes));
        double Gap(int modes, int index) =>
            ceiling[index] > 0
                ? 1
                    - (
                        (
                            free[index].Modes == modes
                                ? free[index]
                                : candidate.With(modes).At(free[index].Point.Energy).Plan()
                        ).Rate / ceiling[index]
                    )
                : 0;

        // The ends bound the worst shortfall from below, which rules out most sizes at once.
        var (best, least) = (2, double.PositiveInfinity);
        foreach (
            var (modes, atEnds) in sizes
                .Select(modes => (modes, atEnds: Math.Max(Gap(modes, 0), Gap(modes, free.Length - 1))))
                .OrderBy(each => each.atEnds)
        )
        {
            if (atEnds < least)
            {
                var gaps = new double[free.Length];
                Parallel.For(0, gaps.Length, appraiser.Parallelism, index => gaps[index] = Gap(modes, index));
                (best, least) = gaps.Max() < least ? (modes, gaps.Max()) : (best, least);
            }
        }

        return best;
    }

    private static Interval Shortfall(RateEstimate own, RateEstimate best)
    {
        static double Gap(double rate, double ceiling) => ceiling > rate ? 1 - (rate / ceiling) : 0;
        return own == best
            ? default
            : new(
                Gap(own.Rate.Value, best.Rate.Value),
                Gap(own.Rate.High, best.Rate.Low),
                Gap(own.Rate.Low, best.Rate.High)
            );
    }
}
