using Pppm.Coding.Scppm;
using Pppm.Coding.Scppm.Decoding;
using Pppm.Numerics;
using Pppm.Rates.Likelihoods;
using Pppm.Rates.Models;

namespace Pppm.Coding.Measurement;

/// <summary>
/// The standard's blocks. Its code is made for no particular light, so the decoder is told each energy. The channel
/// interleaver is left out, since it changes nothing on a steady channel.
/// </summary>
internal sealed class ScppmWaterfall(CodedLink link, ScppmMode mode, ulong seed, int threads) : Waterfall(link, seed)
{
    private readonly ScppmMode _mode = mode with { Interleaver = null };
    private long _nextBlock;
    private long _nextSymbol;

    public override WaterfallPoint Measure(double energy, long frames, Action? finished = null)
    {
        long errors = 0;
        long undetected = 0;
        foreach ((bool passed, bool arrived) in Send(energy, frames))
        {
            errors += arrived ? 0 : 1;
            undetected += passed && !arrived ? 1 : 0;
            finished?.Invoke();
        }

        return new(energy, Link.CodeRate, frames, errors, undetected);
    }

    /// <summary>
    /// Sends fresh blocks as they are asked for. Of each it tells whether it passed its CRC, and whether it is right.
    /// </summary>
    public IEnumerable<(bool Passed, bool Arrived)> Send(double energy, long blocks)
    {
        long firstBlock = _nextBlock;
        long firstSymbol = _nextSymbol;
        _nextBlock += blocks;
        _nextSymbol += ((blocks * _mode.Period / Stretch.Length) + 1) * Stretch.Length;

        IEnumerable<byte> coded = Enumerable
            .Sequence(firstBlock, firstBlock + blocks - 1, 1)
            .SelectMany(number => BlockEncoder.Encode(Data(number), _mode));
        IEnumerable<byte> symbols = Waveform.Repeated(Waveform.Marked(coded, _mode), _mode);
        DecodingMetric metric = new(Link.Link with { Energy = energy }, Link.Options.UsesTimes);
        IEnumerable<Stretch> stretches = Stretch.Simulate(symbols, firstSymbol, ChannelAt(energy), metric, threads);
        return BlockDecoder
            .Decode(Deinterleaver.Blocks(stretches, _mode, firstSymbol, blocks), _mode, threads)
            .Select(block =>
                (block.Bits is not null, block.Bits.AsSpan().SequenceEqual(Data(firstBlock + block.Number)))
            );
    }

    private byte[] Data(long block)
    {
        RandomSource random = PayloadOf(block);
        byte[] bits = new byte[_mode.BlockBits];
        foreach (ref byte bit in bits.AsSpan())
        {
            bit = (byte)(random.NextBits() >> 63);
        }

        return bits;
    }
}
