using Pppm.Codes;
using Pppm.Numerics;

namespace Pppm.Receivers;

/// <summary>A stream of codewords through the readable receivers.</summary>
internal sealed class CodewordStream(PhotonChannel channel) : ICodewordStream
{
    private readonly SpillBuffer _buffer = new(channel.Setup);

    public void Restart()
    {
        channel.Restart();
        _buffer.Restart();
    }

    public Arrival? Send(Codeword codeword, ref RandomSource random)
    {
        var (sent, detection) = _buffer.Next;
        sent.CopyFrom(codeword);
        channel.Transmit(sent, ref random, detection);
        return _buffer.Advance();
    }

    public Arrival? Release() => _buffer.Release();
}
