using Pppm.Coding.Transfer;
using Pppm.Numerics;
using Pppm.Rates.Models;

namespace Pppm.Coding.Measurement;

/// <summary>Our own code, with more or less light than it and its decoder expect.</summary>
internal sealed class FrameWaterfall(CodedLink link, ulong seed, int threads) : Waterfall(link, seed)
{
    private Frame _next = new(0, 0, 0, link.FullFrame);

    public override WaterfallPoint Measure(double energy, long frames, Action? finished = null)
    {
        Func<SimulatedChannel> channel = ChannelAt(energy);
        long errors = 0;
        long undetected = 0;
        FrameWorker.Run(
            Link,
            Take(frames),
            threads,
            FillAtRandom,
            worker => worker.SendThrough(channel()),
            worker =>
            {
                bool arrived = worker.IsIntact && worker.Decoded.SequenceEqual(worker.Sent);
                errors += arrived ? 0 : 1;
                undetected += !arrived && worker.IsIntact ? 1 : 0;
                finished?.Invoke();
            }
        );
        return new(energy, Link.CodeRate, frames, errors, undetected);
    }

    private IEnumerable<Frame> Take(long frames)
    {
        for (long i = 0; i < frames; i++, _next = _next.Next(_next.Code))
        {
            yield return _next;
        }
    }

    private void FillAtRandom(FrameWorker worker)
    {
        RandomSource random = PayloadOf(worker.Frame.Number);
        foreach (ref byte value in worker.Sent)
        {
            value = (byte)random.NextBits();
        }
    }
}
