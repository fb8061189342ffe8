using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pppm.Optics;
using Pppm.Receivers.Vectors.Arithmetic;
using static Pppm.Receivers.Vectors.Arithmetic.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors.Detectors;

/// <summary>
/// Eight loops that react at once, with no logarithm. With design rate B, let d = sqrt(c(4Bt)) and
/// x = (1 - d)²/d, which falls with time. For a wrong guess on a matched pulse the hazard integrates in closed form,
/// and the next click comes at x U² for uniform U. All clicks are thinned from that process, so that their times
/// never wait for the guess.
/// </summary>
internal sealed class PromptLoop(Hardware hardware) : LaneLoop
{
    private const double Rounding = 1e-12;

    private readonly double _noise = hardware.Noise;
    private readonly double _visibility = hardware.Visibility;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Lanes Read(in LaneClick pulse, in Lanes designPhotons, in Lanes loop, ref LaneRandom random)
    {
        var design = designPhotons + All(_noise);
        var inverse = Lanes.One / design;
        var duration = Vector512.MaxNative(Lanes.One - pulse.Handed, Lanes.Zero);
        var silence = Decay(pulse.Mask & (design * duration * 4), out var click);
        var last = Vector512.Sqrt(click);
        var first = last * DolinarDetector.StartingBias;
        var remainder = silence / (Lanes.One + last);
        var running = pulse.Mask & Vector512.GreaterThan(last, Lanes.Zero);
        Reading reading;
        reading.Start = running & ((Lanes.One - first) * (Lanes.One - first) / first);
        reading.End = remainder * remainder / last;
        reading.Excess = ((pulse.Photons + All(_noise)) * inverse) - Lanes.One;
        reading.Overlap = pulse.Real * Vector512.Sqrt(inverse) * (2 * _visibility);
        return Run(reading, running & ((reading.Excess + All(2) + Vector512.Abs(reading.Overlap)) * 0.25), ref random);
    }

    // The hazard over that of a matched wrong guess is (x + 2 - guess · overlap + excess · d) / (x + 4), and at most
    // the larger of 1 and `most`.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Lanes Run(in Reading reading, in Lanes most, ref LaneRandom source)
    {
        var random = source;
        var ceiling = Lanes.One;
        var doublings = 0;
        for (Lanes low; Any(low = Vector512.GreaterThan(most, ceiling * (1 + Rounding))); doublings++)
        {
            ceiling += low & ceiling;
        }

        var x = reading.Start;
        var guess = random.NextBits().AsDouble() & All(-0.0);
        var halfExcess = reading.Excess * 0.5;
        while (true)
        {
            var step = random.NextUniforms(out var coin);
            var factor = step * step;
            for (var k = 0; k < doublings; k++)
            {
                factor = If(Vector512.GreaterThan(ceiling, All(1L << k)), Vector512.Sqrt(factor), factor);
            }

            x *= factor;
            var running = Vector512.GreaterThan(x, reading.End);
            if (!Any(running))
            {
                source = random;
                return guess | Lanes.One;
            }

            // d solves d + 1/d = x + 2.
            var plusTwo = x + All(2);
            var plusFour = x + All(4);
            var margin =
                plusTwo + (halfExcess * (plusTwo - Vector512.Sqrt(x * plusFour))) - (coin * ceiling * plusFour);
            guess ^= Vector512.GreaterThan(margin, guess ^ reading.Overlap) & running & All(-0.0);
        }
    }

    // Where x starts and ends, the pulse's click rate over the design rate less 1, and its interference term.
    private struct Reading
    {
        public Lanes Start;
        public Lanes End;
        public Lanes Excess;
        public Lanes Overlap;
    }
}
