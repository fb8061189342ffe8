using System.Collections.Concurrent;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates.Models;
using Pppm.Receivers;

namespace Pppm.Rates.Likelihoods;

/// <summary>
/// Measures the bias of a Dolinar loop with dead time or delay on pilot pulses, as a laboratory would. The pilots have
/// their own fixed random stream, so the metric does not depend on the samples that it judges.
/// </summary>
internal sealed class LoopCalibration(Link link)
{
    private const ulong PilotSeed = 0x70696C6F74;
    private const int FewestPilots = 8192;
    private const int MostPilots = 1 << 20;

    private readonly ConcurrentDictionary<(double Signal, int Clicks), Lazy<RootTable>> _curves = new();

    /// <summary>The bias over the visibility, against the time read.</summary>
    public RootTable Curve(double signal, int clicks) =>
        // Many clicks are mostly noise, and neighbouring counts can share a curve.
        _curves
            .GetOrAdd((signal, clicks <= 8 ? clicks : 1 << int.Log2(clicks)), key =>
                new(() => Measure(key.Signal, key.Clicks))
            )
            .Value;

    private RootTable Measure(double signal, int clicks)
    {
        // Where the sign is the whole message, a faint bias must be measured to a fraction of itself.
        var pilots = link is { Modes: 1, Prior.Duty: 1 }
            ? (int)Math.Clamp(2000 / Math.Max(signal, 1e-9), 4 * FewestPilots, MostPilots)
            : FewestPilots;
        var detector = new DolinarDetector(link.Hardware);
        var random = new RandomSource(PilotSeed);
        var trace = new List<ReceiverStep>();
        var changes = new double[RootTable.Intervals + 1];
        for (var pilot = 0; pilot < pilots; pilot++)
        {
            // The feedback does not depend on when reading stops, so one run gives the guess at every time.
            trace.Clear();
            detector.ReadFrom(
                0,
                new CoherentState(Math.Sqrt(signal)),
                link.DetectedPhotons / clicks,
                ref random,
                trace
            );
            foreach (var step in trace)
            {
                var index = Math.Max(1, (int)Math.Ceiling(Math.Sqrt(step.Time) * RootTable.Intervals));
                changes[index] += step.Kind == StepKind.DolinarStart ? step.Sign : 2 * step.Sign;
            }
        }

        // One imagined pilot of each sign keeps the metric from being sure.
        var scale = link.Hardware.Visibility > 0 ? 1 / (link.Hardware.Visibility * (pilots + 2)) : 0;
        double sum = 0;
        return new([.. changes.Select(change => (sum += change) * scale)]);
    }
}
