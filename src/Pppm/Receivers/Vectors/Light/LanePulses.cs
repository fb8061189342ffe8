using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pppm.Codes;
using Pppm.Receivers.Vectors.Arithmetic;
using static Pppm.Receivers.Vectors.Arithmetic.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors.Light;

/// <summary>The amplitudes of the pulses of eight codewords, in the order of their ports.</summary>
internal sealed class LanePulses
{
    private readonly LaneCodewords _sent;
    private readonly double _photons;
    private readonly int _most;
    private readonly Aligned<Lanes> _real;
    private readonly Aligned<Lanes> _imaginary;

    // By pulse count and pulse, for the sign +. They are empty if no pulse is turned.
    private readonly double[] _turnedReal = [];
    private readonly double[] _turnedImaginary = [];

    /// <param name="sent">The codewords.</param>
    /// <param name="photons">What a codeword's pulses share.</param>
    /// <param name="phasing">How they are turned.</param>
    public LanePulses(LaneCodewords sent, double photons, Phasing phasing)
    {
        _sent = sent;
        _photons = photons;
        _most = sent.Ports.Length;
        _real = new(_most);
        _imaginary = new(_most);
        if (phasing == Phasing.None || _most == 1)
        {
            return;
        }

        _turnedReal = new double[(_most + 1) * _most];
        _turnedImaginary = new double[_turnedReal.Length];
        var example = new Codeword();
        for (var count = 1; count <= _most; count++)
        {
            example.TryAdd(count, 1);
            for (var pulse = 0; pulse < count; pulse++)
            {
                var amplitude = example.StateOf(pulse, photons, phasing).Amplitude;
                _turnedReal[(count * _most) + pulse] = amplitude.Real;
                _turnedImaginary[(count * _most) + pulse] = amplitude.Imaginary;
            }
        }
    }

    public bool AreTurned => _turnedReal.Length > 0;

    public ReadOnlySpan<Lanes> Real => _real.Span;

    public ReadOnlySpan<Lanes> Imaginary => _imaginary.Span;

    /// <summary>Follows the codewords that were just drawn, and returns the photons in one pulse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Form()
    {
        var signs = _sent.Signs;
        var real = _real.Span;
        var photons = All(_photons) / Vector512.MaxNative(_sent.Count, Lanes.One);
        var amplitude = Vector512.Sqrt(photons);
        for (var pulse = 0; pulse < signs.Length; pulse++)
        {
            if (AreTurned)
            {
                var place = (_sent.Count * _most) + All(pulse);
                real[pulse] = signs[pulse] * LaneTable.Lookup(_turnedReal, place);
                _imaginary.Span[pulse] = signs[pulse] * LaneTable.Lookup(_turnedImaginary, place);
            }
            else
            {
                real[pulse] = signs[pulse] * amplitude;
            }
        }

        return photons;
    }
}
