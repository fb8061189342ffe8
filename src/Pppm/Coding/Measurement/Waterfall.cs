using Pppm.Coding.Transfer;
using Pppm.Numerics;
using Pppm.Rates.Models;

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

/// <summary>Sends frames of random payload through the simulator, at one energy after another.</summary>
internal abstract class Waterfall(CodedLink link, ulong seed)
{
    // Keeps the payloads' random streams apart from the channel's.
    private const ulong PayloadStreams = 1ul << 63;

    protected CodedLink Link => link;

    public static Waterfall Of(CodedLink link, ulong seed, int threads) =>
        link.Options.Scppm is { } mode
            ? new ScppmWaterfall(link, mode, seed, threads)
            : new FrameWaterfall(link, seed, threads);

    /// <summary>Refuses now an energy that <see cref="Measure"/> would.</summary>
    public void Check(double energy) => ChannelAt(energy);

    /// <summary>
    /// Each call sends fresh frames. <paramref name="finished"/> hears of each, and may throw to stop the run.
    /// </summary>
    public abstract WaterfallPoint Measure(double energy, long frames, Action? finished = null);

    protected Func<SimulatedChannel> ChannelAt(double energy) =>
        SimulatedChannel.Factory(link.Actual(link.Design.Point) with { Energy = energy }, seed);

    protected RandomSource PayloadOf(long frame) => new(seed, PayloadStreams + (ulong)frame);
}
