using System.Runtime.CompilerServices;
using Pppm.Numerics;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;
using Pppm.Receivers.Vectors;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Simulation.Samplers.Vectors;

/// <summary>
/// For any metric: each lane's clicks become a detection, with those that other codewords have spilt.
/// </summary>
internal sealed class DetectionScore : LaneScore
{
    private readonly SpillBuffer[] _buffers;
    private readonly ArrivalScore[] _scores;
    private readonly Arrival[] _arrivals = new Arrival[Lanes.Count];
    private readonly bool _readsSigns;

    public DetectionScore(VectorKernel kernel, Metric metric)
        : base(kernel)
    {
        var cache = new DensityCache(ArrivalScore.CacheBits);
        _buffers = [.. _arrivals.Select(_ => new SpillBuffer(metric.Link))];
        _scores = [.. _arrivals.Select(_ => new ArrivalScore(metric, cache))];
        _readsSigns = metric.Link.ReadsSigns;
    }

    public override void Restart(ref RandomSource random)
    {
        base.Restart(ref random);
        Array.ForEach(_buffers, buffer => buffer.Restart());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Next(Span<long> outcomes, Span<double> densities)
    {
        while (!Send())
        {
            // The first reports are held back.
        }

        for (var lane = 0; lane < _arrivals.Length; lane++)
        {
            var (sent, detection) = _arrivals[lane];
            outcomes[lane] = Outcome.Of(sent, detection, _readsSigns).Packed;
            if (lane < densities.Length)
            {
                densities[lane] = _scores[lane].Density(sent, detection);
            }
        }
    }

    public override double TakeHeld(int lane) => _scores[lane].TakeHeld();

    // Whether each lane has released a whole report. All lanes hold theirs equally long.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Send()
    {
        var report = Kernel.SendRandom();
        for (var lane = 0; lane < _arrivals.Length; lane++)
        {
            _arrivals[lane] = _buffers[lane].Next;
            report.Sent.CopyTo(lane, _arrivals[lane].Sent);
        }

        report.CopyTo(_arrivals);
        var isReleased = false;
        for (var lane = 0; lane < _arrivals.Length; lane++)
        {
            if (_buffers[lane].Advance() is { } arrival)
            {
                _arrivals[lane] = arrival;
                isReleased = true;
            }
        }

        return isReleased;
    }
}
