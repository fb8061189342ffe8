using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Rates.Likelihoods;
using Pppm.Rates.Likelihoods.Spreads;
using Pppm.Rates.Models;
using Pppm.Receivers;

namespace Pppm.Simulation.Samplers;

/// <summary>
/// Sends codewords whose counts bear on one another. Each block starts afresh, from counters in a steady state, so the
/// blocks are independent, and their spread gives the interval.
/// </summary>
internal sealed class StreamSampler(Metric metric, PhotonChannel channel) : LinkSampler(null)
{
    private const int LeastWarmUp = 4096;

    private readonly CodewordStream _stream = new(channel);
    private readonly Func<Outcome, double>? _densityOf = metric.DensityOfOutcome;
    private readonly Codeword _next = new();
    private readonly Likelihood _likelihood = new();
    private readonly OnOffLine? _line = OnOffLine.Suits(metric.Link) ? new(metric.Link) : null;
    private int _blindSlots;

    /// <summary>How many codewords a count bears on.</summary>
    public static double Memory(Link link) => (link.Hardware.DeadTime + (8 * link.Hardware.Jitter)) / link.Period;

    public override void Send(int codewords, RandomSource random)
    {
        _stream.Restart();
        _blindSlots = 0;

        // The starting state is only nearly the steady one.
        var warmUp = (int)Math.Min((4 * Memory(metric.Link)) + 2, Math.Max(codewords, LeastWarmUp));
        for (var index = 0; index < warmUp; index++)
        {
            IsSeen(Next(ref random).Detection);
        }

        double sum = 0;
        for (var index = 0; index < codewords; index++)
        {
            var (sent, detection) = Next(ref random);
            var outcome = Outcome.Of(sent, detection, metric.Link.ReadsSigns);
            Counter.Count(outcome.Packed);
            if (_line is not null)
            {
                _line.Add(sent, detection);
            }
            else if (IsSeen(detection))
            {
                sum += _densityOf?.Invoke(outcome) ?? metric.Density(sent, detection, _likelihood);
            }
        }

        Tally.AddBatch(_line?.TakeDensity() ?? sum, codewords);
    }

    private Arrival Next(ref RandomSource random)
    {
        while (true)
        {
            channel.Draw(ref random, _next);
            if (_stream.Send(_next, ref random) is { } arrival)
            {
                return arrival;
            }
        }
    }

    // A decoder passes over the slots in which it knows, from the clicks so far, that its counter is blind.
    private bool IsSeen(Detection detection)
    {
        var isSeen = _blindSlots == 0;
        _blindSlots = detection.Clicks.IsEmpty ? Math.Max(_blindSlots - 1, 0) : metric.Link.BlindSlots;
        return isSeen;
    }
}
