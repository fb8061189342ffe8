using Pppm.Numerics;
using Pppm.Rates.Likelihoods;
using static Pppm.Numerics.Stable;

namespace Pppm.Rates.ClosedForms;

/// <summary>
/// Hard decisions with noise, where a click may or may not come from a pulse. The whole click pattern is the output.
/// </summary>
internal static class NoisyChannel
{
    public static PulseCountChannel Build(PortModel model, int maxPulses)
    {
        var modes = model.Link.Modes;
        var patterns = Patterns(model, maxPulses);
        var terms = new (double LogChance, double Bits)[maxPulses, patterns.Count];
        var logWays = 0.0;
        for (var index = 0; index < patterns.Count; index++)
        {
            Cancellation.Check();

            // binom(N, m) is needed only up to a factor, since each row is normalised.
            var (clicks, silent) = patterns[index];
            logWays += index > 0 && clicks > patterns[index - 1].Clicks ? Math.Log((modes - clicks + 1.0) / clicks) : 0;
            var ratio = model.Link.Receiver.Likelihood(model, maxPulses, clicks, silent);
            var logDark = logWays + ratio.LogDarkChance;
            var ways = new HitChances(modes, clicks, maxPulses);
            for (var pulses = 1; pulses <= maxPulses; pulses++)
            {
                var (llr, bits) = Explain(ways.Logs(pulses), ratio.Port(pulses), pulses == 2 ? ratio.Pair() : null);
                terms[pulses - 1, index] = (logDark + llr, bits);
            }
        }

        var channel = new PulseCountChannel(maxPulses, patterns.Count);
        var anyClick = Click(model.Signal + (modes * model.Noise));
        for (var row = 0; row < maxPulses; row++)
        {
            var logChances = Enumerable.Range(0, patterns.Count).Select(index => terms[row, index].LogChance).ToArray();
            var peak = logChances.Max();
            var norm = anyClick / logChances.Sum(log => Math.Exp(log - peak));
            for (var index = 0; index < patterns.Count; index++)
            {
                channel.Add(row + 1, index, norm * Math.Exp(logChances[index] - peak), terms[row, index].Bits);
            }
        }

        return channel;
    }

    // Click counts more than nine standard deviations from the mean do not show in 13 digits.
    private static List<(int Clicks, bool Silent)> Patterns(PortModel model, int maxPulses)
    {
        if (model.Link.Receiver.StopsAtSecondClick)
        {
            return [(1, false), (2, false), (2, true)];
        }

        var mean = model.Link.Modes * Click(model.Noise);
        var reach = (9 * Math.Sqrt(mean * Math.Exp(-model.Noise))) + 12 + maxPulses;
        var first = (int)Math.Max(1, mean - reach);
        var last = (int)Math.Min(model.Link.Modes, mean + reach);
        return [.. Enumerable.Range(first, last - first + 1).Select(clicks => (clicks, false))];
    }

    // Sums over how many of the clicks are pulses. Gives the pattern's LLR, and the bits that ports and signs tell.
    private static (double Llr, double Bits) Explain(double[] logHitChances, PortRatio port, PairRatio? pair)
    {
        double Llr(int hits) => hits == 2 && pair is { } both ? both.Llr : hits * port.Llr;

        // Ratios are taken relative to the leading term, since at high energy they dwarf their differences.
        var reference = Llr(Enumerable.Range(0, logHitChances.Length).MaxBy(hits => logHitChances[hits] + Llr(hits)));
        var logMean = double.NegativeInfinity;
        for (var hits = 0; hits < logHitChances.Length; hits++)
        {
            logMean = LogSum(logMean, logHitChances[hits] + (Llr(hits) - reference));
        }

        var bits = 0.0;
        var signBits = Entropy.SignBits(port.Bias);
        for (var hits = 0; hits < logHitChances.Length; hits++)
        {
            var logRatio = Llr(hits) - reference - logMean;
            var prior = Math.Exp(logHitChances[hits]);
            var posterior = Math.Exp(logHitChances[hits] + logRatio);
            bits +=
                Math.Abs(logRatio) < 1
                    ? prior * Entropy.Divergence(ExpM1(logRatio))
                    : ((posterior * (logRatio - 1)) + prior) / Ln2;
            bits += posterior * (hits == 2 && pair is { } both ? SignBits(both) : hits * signBits);
        }

        return (reference + logMean, bits);
    }

    private static double SignBits(PairRatio pair) =>
        (
            Entropy.Divergence(pair.BothRight - 1)
            + Entropy.Divergence(pair.LowerWrong - 1)
            + Entropy.Divergence(pair.UpperWrong - 1)
            + Entropy.Divergence(pair.BothWrong - 1)
        ) / 4;
}
