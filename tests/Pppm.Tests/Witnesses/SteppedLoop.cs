using System.Numerics;
using Pppm.Optics;

namespace Pppm.Tests.Witnesses;

/// <summary>
/// A Dolinar loop in small time steps, with a coin toss in each. It shares no code with the detector.
/// </summary>
internal sealed class SteppedLoop
{
    private readonly Hardware _hardware;
    private readonly double[] _times;
    private readonly double[] _displacements;

    public SteppedLoop(double designPhotons, Hardware hardware, int steps)
    {
        // The steps grow geometrically at first, since the click rate falls as 1/t.
        const double Start = 1e-7;
        const double Knee = 0.02;
        var design = designPhotons + hardware.Noise;
        _hardware = hardware;
        _times =
        [
            .. Enumerable.Range(0, steps).Select(i => Start * Math.Pow(Knee / Start, (double)i / steps)),
            .. Enumerable.Range(0, steps + 1).Select(i => Knee + ((1 - Knee) * i / steps)),
        ];
        _displacements =
        [
            .. _times.Zip(_times.Skip(1), (from, to) =>
                Math.Sqrt(Math.Min(design / Textbook.C(2 * design * (from + to)), hardware.MaxDisplacement ?? 1e300))
            ),
        ];
    }

    /// <summary>P(right) - P(wrong) of a loop that is never blind or late, as a two-state Markov chain.</summary>
    public double Bias(Complex amplitude)
    {
        var right = 0.5;
        for (var step = 0; step < _displacements.Length; step++)
        {
            var leave = Rate(amplitude, _displacements[step]);
            var enter = Rate(amplitude, -_displacements[step]);
            right +=
                ((enter / (leave + enter)) - right) * Textbook.C((leave + enter) * (_times[step + 1] - _times[step]));
        }

        return (2 * right) - 1;
    }

    /// <summary>One reading that lasts <paramref name="duration"/>.</summary>
    public int Read(Complex amplitude, double duration, Random random)
    {
        var guess = (2 * random.Next(2)) - 1;
        var blindUntil = 0.0;
        for (var step = 0; step < _displacements.Length && _times[step] < duration; step++)
        {
            var time = _times[step];
            var length = _times[step + 1] - _times[step];
            if (time >= blindUntil && random.NextDouble() < Rate(amplitude, guess * _displacements[step]) * length)
            {
                guess = -guess;
                blindUntil = time + Math.Max(_hardware.DeadTime, _hardware.FeedbackDelay);
            }
        }

        return guess;
    }

    private double Rate(Complex amplitude, double displacement) =>
        (amplitude.Real * amplitude.Real)
        + (amplitude.Imaginary * amplitude.Imaginary)
        + (displacement * displacement)
        - (2 * _hardware.Visibility * amplitude.Real * displacement)
        + _hardware.Noise;
}
