using Pppm.Numerics;

namespace Pppm.Codes;

/// <summary>How often each pulse count is sent. Given the count, ports and signs are uniform.</summary>
internal sealed class Prior
{
    public const int MostPulses = 64;

    private readonly double[] _weights;

    private Prior(double[] weights)
    {
        MaxPulses = Array.FindLastIndex(weights, weight => weight > 0);
        _weights = weights;
    }

    public static Prior OnePulse { get; } = new([0, 1]);

    /// <summary>The largest pulse count in use.</summary>
    public int MaxPulses { get; }

    /// <summary>The chance of a pulse count from 0 to <see cref="MaxPulses"/>.</summary>
    public double this[int pulses] => _weights[pulses];

    /// <summary>The chance of any pulse at all.</summary>
    public double Duty => _weights[0] > 0 ? _weights[1] : 1;

    /// <summary>From the weights of 1, 2, ... pulses, which sum to 1.</summary>
    public static Prior FromWeights(IEnumerable<double> weights) => new([0, .. weights]);

    /// <summary>One pulse with the given chance, else vacuum.</summary>
    public static Prior FromDuty(double duty) => new([1 - duty, duty]);

    /// <summary>Refills <paramref name="codeword"/> at random.</summary>
    public void Draw(int modes, bool withSigns, ref RandomSource random, Codeword codeword)
    {
        var pulses = 0;
        var rest = random.NextUniform();
        while (pulses < MaxPulses && (rest -= _weights[pulses]) >= 0)
        {
            pulses++;
        }

        codeword.Clear();
        while (codeword.Pulses.Length < pulses)
        {
            codeword.TryAdd(random.NextBelow(modes), withSigns ? random.NextSign() : 1);
        }
    }
}
