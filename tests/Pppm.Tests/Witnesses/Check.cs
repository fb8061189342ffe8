using Pppm.Numerics;
using Pppm.Simulation;

namespace Pppm.Tests.Witnesses;

/// <summary>
/// Comparisons of numbers and samples. The bounds lie 4.5 standard errors out, so that another seed would pass too.
/// </summary>
internal static class Check
{
    private const double Sigmas = 4.5;

    public static void Relative(double expected, double actual, double tolerance) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Abs(expected),
            $"{actual:R} is not within a relative {tolerance} of {expected:R}"
        );

    public static void Frequency(double chance, long hits, long trials, string what = "") =>
        Assert.True(
            Math.Abs(hits - (chance * trials))
                <= (Sigmas * Math.Sqrt(trials * chance * (1 - chance))) + (chance > 0 ? 2 : 0),
            $"{what}: {hits} of {trials}, expected {chance * trials:F1}"
        );

    public static void SameFrequency(long hits, long trials, long otherHits, long otherTrials, string what = "")
    {
        var pooled = (hits + otherHits + 2.0) / (trials + otherTrials + 4);
        var spread = Math.Sqrt(pooled * (1 - pooled) * ((1.0 / trials) + (1.0 / otherTrials)));
        Assert.True(
            Math.Abs(((double)hits / trials) - ((double)otherHits / otherTrials))
                <= (Sigmas * spread) + (2.0 / Math.Min(trials, otherTrials)),
            $"{what}: {hits} of {trials} against {otherHits} of {otherTrials}"
        );
    }

    public static void Agrees(double rate, SimulationResult run) =>
        Assert.True(
            Math.Abs(run.Rate - rate) <= Slack(run),
            $"{run.Rate} in [{run.RateLow}, {run.RateHigh}] against {rate}"
        );

    public static void AtMost(double limit, SimulationResult run) =>
        Assert.InRange(run.Rate - Slack(run), double.MinValue, limit);

    public static long Count(this SimulationResult run, int pulses, string outcome) =>
        run.Outcomes.Where(each => each.Pulses == pulses && each.Outcome == outcome).Sum(each => each.Count);

    public static long Sent(this SimulationResult run, int pulses) =>
        run.Outcomes.Where(each => each.Pulses == pulses).Sum(each => each.Count);

    public static void Between(double low, double high, SimulationResult run) =>
        Assert.InRange(run.Rate, low - Slack(run), high + Slack(run));

    public static double Slack(SimulationResult run) => Sigmas / 3.92 * (run.RateHigh - run.RateLow);

    /// <summary>How far two independent estimates of one value may lie apart.</summary>
    public static double Slack(Interval first, Interval second) =>
        (Sigmas / 3.92 * double.Hypot(first.Width, second.Width)) + (1e-9 * first.Value);
}
