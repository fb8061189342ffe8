using Pppm.Coding.Transfer;
using Pppm.Numerics;

namespace Pppm.Coding.Measurement;

/// <summary>How a fixed code fared at one energy.</summary>
/// <param name="Energy">Photons per mode.</param>
/// <param name="CodeRate">Payload bits per mode in a full frame.</param>
/// <param name="Frames">The frames sent.</param>
/// <param name="Errors">Those that did not come out as they went in.</param>
/// <param name="Undetected">Those of the errors that passed their check.</param>
internal sealed record WaterfallPoint(double Energy, double CodeRate, long Frames, long Errors, long Undetected)
{
    /// <summary>Rounding can leave an end of the interval just outside [0, 1].</summary>
    public Interval ErrorRate =>
        Interval.OfFrequency(Errors, Frames) is var rate
            ? new(rate.Value, Math.Max(0, rate.Low), Math.Min(1, rate.High))
            : default;

    /// <summary>Payload bits that arrive, per mode sent.</summary>
    public Interval Goodput =>
        new(CodeRate * (1 - ErrorRate.Value), CodeRate * (1 - ErrorRate.High), CodeRate * (1 - ErrorRate.Low));
}

/// <summary>
/// Sends frames of random payload through the simulator, with more or less light than the code and decoder expect.
/// </summary>
internal sealed class Waterfall(CodedLink link, ulong seed, int threads)
{
    // Keeps the payloads' random streams apart from the channel's.
    private const ulong PayloadStreams = 1ul << 63;

    private Frame _next = new(0, 0, 0, link.FullFrame);

    /// <summary>Refuses now an energy that <see cref="Measure"/> would.</summary>
    public void Check(double energy) => ChannelAt(energy);

    /// <summary>
    /// Each call sends fresh frames. <paramref name="finished"/> hears of each, and may throw to stop the run.
    /// </summary>
    public WaterfallPoint Measure(double energy, long frames, Action? finished = null)
    {
        Func<SimulatedChannel> channel = ChannelAt(energy);
        long errors = 0;
        long undetected = 0;
        FrameWorker.Run(
            link,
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
        return new(energy, link.CodeRate, frames, errors, undetected);
    }

    private Func<SimulatedChannel> ChannelAt(double energy) =>
        SimulatedChannel.Factory(link.Actual(link.Design.Point) with { Energy = energy }, seed);

    private IEnumerable<Frame> Take(long frames)
    {
        for (long i = 0; i < frames; i++, _next = _next.Next(_next.Code))
        {
            yield return _next;
        }
    }

    private void FillAtRandom(FrameWorker worker)
    {
        RandomSource random = new(seed, PayloadStreams + (ulong)worker.Frame.Number);
        foreach (ref byte value in worker.Sent)
        {
            value = (byte)random.NextBits();
        }
    }
}
