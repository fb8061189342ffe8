using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Planning.Design;

/// <summary>Finds the one device whose worst shortfall over a range of energies is least.</summary>
internal sealed class RangeSearch
{
    // Each candidate crosses the range four times: it is planned, and then rated, with N free and with N fixed.
    private const int PassesPerCandidate = 4;

    private readonly IReadOnlyList<Candidate> _candidates;
    private readonly IReadOnlyList<double> _energies;
    private readonly Appraiser _appraiser;
    private readonly Action<double>? _progress;
    private int _passes;

    private RangeSearch(
        IReadOnlyList<Candidate> candidates,
        IReadOnlyList<double> energies,
        Appraiser appraiser,
        Action<double>? progress
    )
    {
        _candidates = candidates;
        _energies = energies;
        _appraiser = appraiser;
        _progress = progress;
    }

    /// <param name="candidates">What can be built.</param>
    /// <param name="energies">In rising order, and above 0.</param>
    /// <param name="appraiser">Gives the rates.</param>
    /// <param name="progress">Hears the share that is done.</param>
    /// <param name="soFar">Hears, after each device, of those that are rated. They have no places yet.</param>
    public static RangeDesign Search(
        IReadOnlyList<Candidate> candidates,
        IReadOnlyList<double> energies,
        Appraiser appraiser,
        Action<double>? progress = null,
        Action<RangeDesign>? soFar = null
    ) => new RangeSearch(candidates, energies, appraiser, progress).Run(soFar);

    private static Interval Shortfall(RateEstimate own, RateEstimate best)
    {
        if (own == best)
        {
            return default;
        }

        return new(
            Gap(own.Rate.Value, best.Rate.Value),
            Gap(own.Rate.High, best.Rate.Low),
            Gap(own.Rate.Low, best.Rate.High)
        );

        static double Gap(double rate, double ceiling) => ceiling > rate ? 1 - (rate / ceiling) : 0;
    }

    private static List<Device> Ranked(IEnumerable<Device> devices)
    {
        var ordered = devices.OrderBy(device => device.WorstShortfall.Value).ToList();
        var merits = ordered
            .Select(device => device.WorstShortfall)
            .Select(gap => new Interval(1 - gap.Value, 1 - gap.High, 1 - gap.Low));
        var places = Ranking.Of([.. merits]);
        return [.. ordered.Zip(places, (device, place) => device with { Place = place })];
    }

    private RangeDesign Run(Action<RangeDesign>? soFar)
    {
        var freePlans = _candidates
            .Select(candidate => Across(index => candidate.At(_energies[index]).Plan()))
            .ToList();
        var deviceRates = new List<RateEstimate[]>();
        foreach (var plans in DevicePlans(freePlans))
        {
            deviceRates.Add(Across(index => _appraiser.Of(plans[index])));
            soFar?.Invoke(Compared(deviceRates, []));
        }

        var freeRates = freePlans.ConvertAll(plans =>
            Across(index => KnownRate(plans[index], index) ?? _appraiser.Of(plans[index]))
        );
        var range = Compared(deviceRates, freeRates);
        return range with { Devices = Ranked(range.Devices) };

        RateEstimate? KnownRate(RateResult plan, int index) =>
            deviceRates.Select(rates => rates[index]).FirstOrDefault(known => known.Design == plan);
    }

    private RangeDesign Compared(List<RateEstimate[]> deviceRates, List<RateEstimate[]> freeRates)
    {
        RateEstimate[] best = [.. _energies.Select((_, index) => BestAt(index))];
        return new([.. deviceRates.Select(rates => new Device(rates, [.. rates.Zip(best, Shortfall)]))], best);

        RateEstimate BestAt(int index) =>
            freeRates
                .Concat(deviceRates)
                .Select(rates => rates[index])
                .OrderByDescending(each => each.Rate.Value)
                .First();
    }

    /// <summary>Each candidate at its steadiest N, unless that makes it an earlier one over again.</summary>
    private IEnumerable<RateResult[]> DevicePlans(List<RateResult[]> freePlans)
    {
        double[] ceiling = [.. _energies.Select((_, index) => freePlans.Max(plans => plans[index].Rate))];
        var devices = new List<RateResult[]>();
        foreach (var (candidate, free) in _candidates.Zip(freePlans))
        {
            var built = candidate.HasModes ? candidate.With(SteadiestModes(candidate, free, ceiling)) : candidate;
            var plans = Across(index => PlanAt(built, free[index]));
            var isRepeat = devices.Any(simpler => plans.Zip(simpler, DesignSearch.Repeats).All(repeats => repeats));
            if (!isRepeat)
            {
                devices.Add(plans);
                yield return plans;
            }
        }
    }

    private static RateResult PlanAt(Candidate built, RateResult free) =>
        !built.HasModes || free.Modes == built.Point.Modes ? free : built.At(free.Point.Energy).Plan();

    private int SteadiestModes(Candidate candidate, RateResult[] free, double[] ceiling)
    {
        // Beyond the N that suit the two ends, every energy only loses. One more on each side allows for a second peak.
        var smallest = free.Min(plan => plan.Modes) / 2;
        var largest = free.Max(plan => plan.Modes) * 2;
        var sizes = Enumerable
            .Range(1, int.Log2(HadamardNetwork.MaxModes))
            .Select(stages => 1 << stages)
            .Where(modes => modes >= smallest && modes <= largest && candidate.Allows(modes));

        // The ends bound the worst shortfall from below, which rules out most sizes at once.
        var bounded = sizes.Select(modes =>
            (Modes: modes, AtEnds: Math.Max(Gap(modes, 0), Gap(modes, free.Length - 1)))
        );
        var best = 2;
        var least = double.PositiveInfinity;
        foreach (var (modes, atEnds) in bounded.OrderBy(each => each.AtEnds))
        {
            if (atEnds >= least)
            {
                break;
            }

            var worst = ParallelWork.Select(free.Length, _appraiser.Parallelism, index => Gap(modes, index)).Max();
            if (worst < least)
            {
                best = modes;
                least = worst;
            }
        }

        return best;

        double Gap(int modes, int index) =>
            ceiling[index] > 0 ? 1 - (PlanAt(candidate.With(modes), free[index]).Rate / ceiling[index]) : 0;
    }

    private T[] Across<T>(Func<int, T> atEnergy)
    {
        var results = ParallelWork.Select(_energies.Count, _appraiser.Parallelism, atEnergy);
        _passes++;
        _progress?.Invoke((double)_passes / (PassesPerCandidate * _candidates.Count));
        return results;
    }
}
