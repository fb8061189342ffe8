using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates;
using Pppm.Rates.Likelihoods;
using Pppm.Rates.Models;
using Pppm.Receivers;

namespace Pppm.Simulation.Samplers;

/// <summary>What a run draws its samples from.</summary>
/// <param name="Modes">The modes in a codeword.</param>
/// <param name="BlockSize">The codewords that share one random stream.</param>
/// <param name="CreateSampler">Called once for each thread.</param>
internal sealed record SampleSource(int Modes, int BlockSize, Func<Sampler> CreateSampler)
{
    private const int LargestBlock = 4096;
    private const int ChannelBlock = 256;
    private const int ShortBatch = 256;

    /// <exception cref="InputException">The link is too large to simulate.</exception>
    public static SampleSource Of(RateResult design, RunOptions options) =>
        design.Channel is { } channel
            ? new(channel.Modes, ChannelBlock, () => new ChannelSampler(channel.CreateDraw(options.Seed)))
            : Of(design.RequiredLink, design.Point.Soft, options);

    private static SampleSource Of(Link link, bool soft, RunOptions options)
    {
        var fullNetwork = options.Engine != Engine.Fast || link.Distorts;
        if (fullNetwork && link.Modes > HadamardNetwork.MaxImperfectModes && !link.Distorts)
        {
            throw Require.Refusal(
                "modes",
                link.Modes,
                $"at most {HadamardNetwork.MaxImperfectModes} to follow every splitter"
            );
        }

        var device = PhotonChannel.Device(link, options.Seed);
        var metric = link.Receiver.CreateMetric(link, soft);
        var blockSize = BlockSizeOf(link, fullNetwork);
        if (link.HasMemory)
        {
            return new(link.Modes, BatchSizeOf(link, blockSize), () => new StreamSampler(metric, Channel()));
        }

        var offer = options.Engine == Engine.Reference ? null : link.Receiver.Kernel;
        return new(link.Modes, blockSize, CreateSampler);

        PhotonChannel Channel() => link.CreateChannel(device, fullNetwork);

        Sampler CreateSampler() =>
            metric.DensityOfOutcome is { } densityOf && offer?.For(link, device, fullNetwork) is { } kernel
                ? new VectorSampler(densityOf, kernel)
                : new ReferenceSampler(metric, Channel());
    }

    // Long enough that the warm-up costs little, and short enough that there are many to compare.
    private static int BatchSizeOf(Link link, int usual) =>
        1 << (int)Math.Log2(Math.Min(Math.Max(32 * StreamSampler.Memory(link), ShortBatch), usual));

    // Costly codewords come in smaller blocks, so that a run stops soon after it is asked to.
    private static int BlockSizeOf(Link link, bool fullNetwork)
    {
        var clicks = (int)(link.Photons + (link.Modes * link.Hardware.Noise));
        var cost = Math.Max(fullNetwork ? link.Modes : 1, 16 * clicks);
        return Math.Min((1 << 22) >> int.Log2(cost), LargestBlock);
    }
}
