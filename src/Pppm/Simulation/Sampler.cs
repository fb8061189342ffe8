using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Rates;
using Pppm.Receivers;
using Pppm.Simulation.Vectors;

namespace Pppm.Simulation;

/// <summary>One thread's share of a run: sends blocks of codewords, and keeps what it saw until it is collected.</summary>
internal sealed class Sampler(DecodingMetric metric, PhotonChannel? channel, VectorKernel? kernel)
{
    private readonly OutcomeCounter _counter = new();
    private readonly Codeword _sent = new();
    private readonly Detection _detection = new();
    private readonly Likelihood _likelihood = new();
    private Tally _tally = new();

    public void Send(int codewords, RandomSource random)
    {
        if (channel is null)
        {
            kernel?.Send(codewords, ref random, _counter);
            return;
        }

        double sum = 0,
            sumOfSquares = 0;
        for (var index = 0; index < codewords; index++)
        {
            channel.Draw(ref random, _sent);
            channel.Transmit(_sent, ref random, _detection);
            _counter.Count(Outcome.Of(_sent, _detection, metric.Link.Kind).Packed);
            if (metric.IsSoft)
            {
                var density = metric.Density(_sent, _detection, _likelihood);
                (sum, sumOfSquares) = (sum + density, sumOfSquares + (density * density));
            }
        }

        _tally.AddDensity(sum, sumOfSquares);
    }

    /// <summary>Hands over all that was seen since the last call.</summary>
    public Tally Collect()
    {
        var tally = _tally;
        _tally = new();
        foreach (var (outcome, count) in _counter.Drain())
        {
            tally.Count(outcome, count);
            if (!metric.IsSoft)
            {
                var density = metric.Density(outcome);
                tally.AddDensity(density, density * density, count);
            }
        }

        return tally;
    }
}
