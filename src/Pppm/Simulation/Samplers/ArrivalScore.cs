using System.Runtime.CompilerServices;
using Pppm.Codes;
using Pppm.Rates.Likelihoods;
using Pppm.Rates.Likelihoods.Spreads;
using Pppm.Receivers;

namespace Pppm.Simulation.Samplers;

/// <summary>What the codewords of one stream tell the decoder, one at a time.</summary>
/// <param name="metric">The decoder's belief.</param>
/// <param name="cache">Streams on one thread may share it.</param>
internal sealed class ArrivalScore(Metric metric, DensityCache cache)
{
    public const int CacheBits = 15;

    private const int CountBits = 4;

    private readonly Likelihood _likelihood = new();
    private readonly OnOffLine? _line = OnOffLine.Suits(metric.Link) ? new(metric.Link) : null;
    private readonly bool _isDiscrete = metric.IsDiscrete;
    private readonly int _portBits = int.Log2(metric.Link.Modes);
    private readonly int _countBits = metric.Link.IsNumberResolving ? CountBits : 0;
    private readonly int _signBits = metric.Link.ReadsSigns ? 2 : 0;

    /// <summary>The codeword's information density, or 0 if it is held for <see cref="TakeHeld"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Density(Codeword sent, Detection detection)
    {
        if (_line is not null)
        {
            _line.Add(sent, detection);
            return 0;
        }

        var key = _isDiscrete ? Key(sent, detection) : 0;
        if (key == 0)
        {
            return metric.Density(sent, detection, _likelihood);
        }

        ref var known = ref cache.PlaceOf(key);
        if (known.Key != key)
        {
            known = (key, metric.Density(sent, detection, _likelihood));
        }

        return known.Density;
    }

    /// <summary>The summed density of the codewords that are judged only beside their neighbours.</summary>
    public double TakeHeld() => _line?.TakeDensity() ?? 0;

    // A leading 1, each pulse, each click, and the number of pulses; or 0 if that does not fit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Key(Codeword sent, Detection detection)
    {
        var pulses = sent.Pulses;
        var clicks = detection.Clicks;
        var pulseBits = _portBits + _signBits + 1;
        var clickBits = pulseBits + _countBits;
        if (
            (pulses.Length * pulseBits) + (clicks.Length * clickBits) > 62 - CountBits
            || pulses.Length >> CountBits > 0
        )
        {
            return 0;
        }

        var key = 1L;
        foreach (var pulse in pulses)
        {
            key = (key << pulseBits) + Field(pulse.Port, pulse.Sign);
        }

        foreach (var click in clicks)
        {
            if ((click.Count - 1) >> _countBits > 0)
            {
                return 0;
            }

            key = (key << clickBits) + (Field(click.Port, click.Sign) << _countBits) + click.Count - 1;
        }

        return (key << CountBits) + pulses.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Field(int port, int sign) => ((long)port << _signBits) + (_signBits > 0 ? sign + 1 : 0);
}
