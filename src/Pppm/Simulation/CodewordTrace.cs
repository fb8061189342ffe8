using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates.Models;
using Pppm.Receivers;

namespace Pppm.Simulation;

/// <summary>Every step of one simulated codeword.</summary>
/// <param name="Sent">The codeword.</param>
/// <param name="Stages">The light as it reaches the receiver, then after each stage of the network.</param>
/// <param name="Detection">The receiver's report, with its steps.</param>
/// <param name="Outcome">How that compares with what was sent.</param>
internal sealed record CodewordTrace(
    Codeword Sent,
    IReadOnlyList<CoherentState[]> Stages,
    Detection Detection,
    Outcome Outcome
)
{
    /// <summary>Above this size only the lit ports are followed, and <see cref="Stages"/> is empty.</summary>
    public const int MaxStagedModes = 1024;

    // Far from the streams of a run's blocks, so that tracing does not change its result.
    private const ulong FirstStream = 1UL << 62;

    /// <summary>Sends example number <paramref name="index"/> of a seed.</summary>
    public static CodewordTrace Of(Link link, ulong seed, int index)
    {
        var staged = link.Modes <= MaxStagedModes;
        var channel = link.CreateChannel(PhotonChannel.Device(link, seed), staged);
        var random = new RandomSource(seed, FirstStream + (ulong)index);
        var sent = new Codeword();
        var detection = new Detection { Trace = [] };
        var stages = new List<CoherentState[]>();
        channel.Draw(ref random, sent);
        channel.Transmit(sent, ref random, detection, staged ? stages : null);
        return new(sent, stages, detection, Outcome.Of(sent, detection, link.ReadsSigns));
    }
}
