using Pppm.Codes;
using Pppm.Coding.Mapping;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates.Models;
using Pppm.Receivers;

namespace Pppm.Coding;

/// <summary>
/// The photon-level simulator, for one thread. Each block of codewords has its own random stream, so a seed gives the
/// same clicks however the frames are shared out.
/// </summary>
internal sealed class SimulatedChannel(Link link, HadamardNetwork device, ulong seed)
{
    private readonly PhotonChannel _channel = link.CreateChannel(device);
    private readonly Codeword _sent = new();
    private readonly Detection _detection = new();
    private RandomSource _random;

    /// <summary>
    /// Checks now that the link can be simulated, and makes channels that share the device that the seed draws.
    /// </summary>
    public static Func<SimulatedChannel> Factory(Link link, ulong seed)
    {
        HadamardNetwork device = PhotonChannel.Device(link, seed);
        return () => new(link, device, seed);
    }

    /// <summary>
    /// Sends a codeword. Call it in order, from the start of a frame. The next call refills the result.
    /// </summary>
    public Detection Send(long codeword, Symbol symbol) => Send(codeword, symbol.Into(_sent));

    /// <inheritdoc cref="Send(long, Symbol)"/>
    public Detection Send(long codeword, Codeword sent)
    {
        if (codeword % CodedLink.MinFrameLength == 0)
        {
            _random = new(seed, (ulong)(codeword / CodedLink.MinFrameLength));
        }

        _channel.Transmit(sent, ref _random, _detection);
        return _detection;
    }

    /// <summary>Sends the symbols that start at codeword <paramref name="first"/>.</summary>
    public void Carry(long first, ReadOnlySpan<Symbol> symbols, ReceivedFrame received)
    {
        for (int i = 0; i < symbols.Length; i++)
        {
            received.Add(first + i, Send(first + i, symbols[i]));
        }
    }
}
