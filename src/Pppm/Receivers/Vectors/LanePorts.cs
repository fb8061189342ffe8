using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pppm.Optics;
using static Pppm.Receivers.Vectors.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors;

/// <summary>
/// A click in each lane whose mask is set: when, the light on its port, and the sign sent there (0 if dark).
/// </summary>
internal struct LaneClick
{
    public Lanes Mask;
    public Lanes Time;
    public Lanes Real;
    public Lanes Imaginary;
    public Lanes Sent;

    public readonly Lanes Photons => (Real * Real) + (Imaginary * Imaginary);
}

/// <summary>
/// The output ports of eight codewords: draws them, forms their light, and finds their clicks in time order.
/// </summary>
internal sealed class LanePorts
{
    private readonly OpticalSetup _setup;
    private readonly HadamardNetwork _device;
    private readonly bool _fullNetwork;
    private readonly int _count;
    private readonly double _noise;
    private readonly double[] _cumulative;
    private readonly double[] _amplitudes;
    private readonly Aligned<Lanes> _real;
    private readonly Aligned<Lanes> _imaginary;
    private readonly Aligned<Lanes> _rates;
    private readonly Aligned<Lanes> _sent;
    private readonly Aligned<Vector512<long>> _drawn;
    private readonly LanePhases _phases;
    private readonly Aligned<Watch> _watch = new(1);

    public LanePorts(OpticalSetup setup, HadamardNetwork device, bool fullNetwork)
    {
        _setup = setup;
        _device = device;
        _fullNetwork = fullNetwork && setup.ReadsSigns;
        _noise = setup.Hardware.Noise;
        var maxPulses = setup.Prior.MaxPulses;
        _count = _fullNetwork ? setup.Modes : maxPulses;
        _cumulative =
        [
            .. Enumerable
                .Range(1, maxPulses)
                .Select(pulses => Enumerable.Range(0, pulses).Sum(fewer => setup.Prior[fewer])),
        ];

        // Uniform loss commutes with the optics, as do the factors 1/sqrt(N) that the plain transforms leave out.
        var scale =
            !_fullNetwork ? 1
            : setup.Hardware.SplitterError > 0 ? Math.Sqrt(setup.Modes)
            : setup.Modes;
        _amplitudes =
        [
            .. Enumerable.Range(1, maxPulses).Select(pulses => Math.Sqrt(setup.DetectedPhotons / pulses) / scale),
        ];
        _real = new(_count);
        _imaginary = new(_count);
        _rates = new(_count);
        _sent = new(_count);
        _drawn = new(maxPulses);
        _phases = new(_count, setup.Hardware.PhaseNoise);
    }

    /// <summary>Draws new codewords and returns their pulse counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Draw(ref LaneRandom random)
    {
        var uniform = random.NextUniform();
        var pulses = Lanes.Zero;
        var amplitude = Lanes.Zero;
        for (var k = 0; k < _cumulative.Length; k++)
        {
            var more = Vector512.GreaterThan(uniform, All(_cumulative[k]));
            pulses += more & Lanes.One;
            amplitude = If(more, All(_amplitudes[k]), amplitude);
        }

        if (_fullNetwork)
        {
            Propagate(pulses, amplitude, ref random);
            return pulses;
        }

        // Behind a perfect network all ports are alike, so the lit ones are simply listed first.
        var signs = random.NextBits();
        var rate = (amplitude * amplitude) + All(_noise);
        Span<Lanes> real = _real.Span;
        Span<Lanes> rates = _rates.Span;
        Span<Lanes> sents = _sent.Span;
        for (var k = 0; k < _count; k++, signs <<= 1)
        {
            var lit = Vector512.GreaterThan(pulses, All(k));
            var sent = lit & Sign(signs);
            sents[k] = sent;
            real[k] = sent * amplitude;
            rates[k] = lit & rate;
        }

        ref var watch = ref _watch.Span[0];
        watch.UnlistedPorts = All(_setup.Modes) - pulses;
        watch.TotalRate = (pulses * rate) + (watch.UnlistedPorts * _noise);
        return pulses;
    }

    /// <summary>The light on the only mode, for a receiver that reads it from the start.</summary>
    public LaneClick Only() =>
        new()
        {
            Mask = Lanes.AllBitsSet,
            Real = _real.Span[0],
            Imaginary = _imaginary.Span[0],
            Sent = _sent.Span[0],
        };

    /// <summary>
    /// The next click after <paramref name="start"/>, whose port is then frozen. The watching detectors together are
    /// one Poisson process, and a click belongs to each in proportion to its rate.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NextClick(in Lanes start, ref LaneRandom random, out LaneClick click)
    {
        ref var watch = ref _watch.Span[0];
        var wait = random.NextExponential();
        var total = Lanes.Zero;
        var rest = random.NextUniform() * watch.TotalRate;
        Lanes real = Lanes.Zero;
        Lanes imaginary = Lanes.Zero;
        Lanes sent = Lanes.Zero;
        Lanes passed = Lanes.Zero;
        Span<Lanes> rates = _rates.Span;
        Span<Lanes> reals = _real.Span;
        Span<Lanes> imaginaries = _imaginary.Span;
        Span<Lanes> sents = _sent.Span;
        for (var k = 0; k < rates.Length; k++)
        {
            // The port that clicks is the one that takes the remainder below 0.
            rest -= rates[k];
            var hit = Vector512.LessThan(rest, Lanes.Zero) ^ passed;
            passed ^= hit;
            real |= hit & reals[k];
            imaginary |= hit & imaginaries[k];
            sent |= hit & sents[k];
            total += rates[k] = Vector512.AndNot(rates[k], hit);
        }

        click.Time = start + (wait / watch.TotalRate);
        click.Mask = Vector512.LessThan(click.Time, Lanes.One);
        click.Real = real;
        click.Imaginary = imaginary;
        click.Sent = sent & click.Mask;
        watch.UnlistedPorts -=
            Vector512.GreaterThanOrEqual(rest, Lanes.Zero)
            & Vector512.GreaterThan(watch.UnlistedPorts, Lanes.Zero)
            & Lanes.One;
        watch.TotalRate = total + (watch.UnlistedPorts * _noise);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propagate(in Lanes pulses, in Lanes amplitude, ref LaneRandom random)
    {
        Span<Lanes> real = _real.Span;
        Span<Lanes> imaginary = _imaginary.Span;
        Span<Lanes> sent = _sent.Span;
        Span<Lanes> rates = _rates.Span;
        DrawPulses(pulses, sent, ref random);
        LaneNetwork.Transform(sent, real);
        if (_setup.Hardware.PhaseNoise > 0)
        {
            _phases.Dephase(real, imaginary, ref random);
            Receive(imaginary);
        }

        Receive(real);
        var total = Lanes.Zero;
        var noise = All(_noise);
        var scale = amplitude;
        for (var k = 0; k < real.Length; k++)
        {
            var x = real[k] *= scale;
            var y = imaginary[k] *= scale;
            total += rates[k] = (x * x) + (y * y) + noise;
        }

        _watch.Span[0].TotalRate = total;
    }

    // Each port's sign, or 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawPulses(in Lanes pulses, Span<Lanes> sent, ref LaneRandom random)
    {
        var drawn = _drawn.Span;
        for (var pulse = 0; pulse < drawn.Length; pulse++)
        {
            // The k-th free port is found by stepping over the taken ones, which are kept in rising order.
            var bits = random.NextBits();
            var port = Whole(Vector512.Floor(LaneRandom.Uniform(bits) * (_count - pulse)));
            for (var earlier = 0; earlier < pulse; earlier++)
            {
                port -= Vector512.GreaterThanOrEqual(port, drawn[earlier]);
            }

            drawn[pulse] = port;
            for (var earlier = pulse; earlier > 0; earlier--)
            {
                (drawn[earlier - 1], drawn[earlier]) = (
                    Vector512.Min(drawn[earlier - 1], drawn[earlier]),
                    Vector512.Max(drawn[earlier - 1], drawn[earlier])
                );
            }

            var sign = Sign(bits << 63) & Vector512.GreaterThan(pulses, All(pulse));
            var kept = pulse == 0 ? Lanes.Zero : Lanes.AllBitsSet;
            for (var k = 0; k < sent.Length; k++)
            {
                sent[k] = If(Vector512.Equals(port, Vector512.Create((long)k)).AsDouble(), sign, sent[k] & kept);
            }
        }
    }

    private void Receive(Span<Lanes> quadrature)
    {
        if (_setup.Hardware.SplitterError > 0)
        {
            LaneNetwork.Transform(quadrature, _device);
        }
        else
        {
            LaneNetwork.Transform(quadrature, quadrature);
        }
    }

    // The detectors that have not clicked: their summed rate, and how many of them watch dark ports that are not
    // listed.
    private struct Watch
    {
        public Lanes TotalRate;
        public Lanes UnlistedPorts;
    }
}
