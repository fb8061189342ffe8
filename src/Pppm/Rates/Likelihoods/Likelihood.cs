using Pppm.Codes;
using Pppm.Receivers;

namespace Pppm.Rates.Likelihoods;

/// <summary>
/// The metric q(y|x) of one detection y, for all codewords x at once and up to a common factor. For w pulses,
/// q = exp(<see cref="LogBase"/>) · Π exp(Llr) (1 ± Bias), over the pulses that lie on clicked ports, with + where
/// the sign is as read. If <see cref="Pair"/> is set, it replaces that product for the two-pulse codewords on both
/// clicked ports. An instance is refilled by <see cref="DecodingMetric"/>, and serves one thread.
/// </summary>
internal sealed class Likelihood
{
    // Keeps a misread sign finite where rounding calls it impossible.
    private const double LeastFactor = 1e-17;

    private PortRatio[] _ratios = [];
    private double _vacuumBase;

    public int Clicks { get; private set; }

    public PairRatio? Pair { get; set; }

    /// <summary>
    /// The likelihood ratios of a click, by its index in the detection, for a pulse count that the prior uses.
    /// </summary>
    public ref PortRatio this[int pulses, int click] => ref _ratios[(pulses * Clicks) + click];

    /// <summary>
    /// All codewords with pulses carry the same light, so only vacuum differs in its chance of silence.
    /// </summary>
    public double LogBase(int pulses) => pulses == 0 ? _vacuumBase : 0;

    public void Reset(int maxPulses, int clicks, double signal)
    {
        Clicks = clicks;
        Pair = null;
        _vacuumBase = signal;
        if (_ratios.Length < (maxPulses + 1) * clicks)
        {
            _ratios = new PortRatio[2 * (maxPulses + 1) * clicks];
        }
    }

    /// <summary>ln q(y|x).</summary>
    public double LogOf(Codeword codeword, Detection detection)
    {
        var pulses = codeword.Pulses.Length;
        var clicks = detection.Clicks;
        if (
            Pair is { } pair
            && pulses == 2
            && codeword.SignOn(clicks[0].Port) is var lower and not 0
            && codeword.SignOn(clicks[1].Port) is var upper and not 0
        )
        {
            var factor = (lower * clicks[0].Sign < 0, upper * clicks[1].Sign < 0) switch
            {
                (false, false) => pair.BothRight,
                (true, false) => pair.LowerWrong,
                (false, true) => pair.UpperWrong,
                (true, true) => pair.BothWrong,
            };
            return pair.Llr + Math.Log(Math.Max(factor, LeastFactor));
        }

        var log = LogBase(pulses);
        for (var index = 0; index < clicks.Length; index++)
        {
            if (codeword.SignOn(clicks[index].Port) is var sign and not 0)
            {
                var ratio = this[pulses, index];
                log += ratio.Llr + Math.Log(Math.Max(1 + (sign * clicks[index].Sign * ratio.Bias), LeastFactor));
            }
        }

        return log;
    }
}
