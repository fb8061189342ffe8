using System.Runtime.Intrinsics;
using Pppm.Coding.Transfer;
using Pppm.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Pppm.Coding.Scppm.Decoding;

/// <summary>
/// The iterative decoder, for eight blocks at a time. Each block is taken at the first iteration at which it passes its
/// CRC, whatever its neighbours do. It holds one thread's buffers.
/// </summary>
internal sealed class BlockDecoder(ScppmMode mode)
{
    public const int Batch = 8;

    private const int MostIterations = 32;

    private readonly InnerDecoder _inner = new(mode);
    private readonly OuterDecoder _outer = new(mode);
    private readonly Lanes[] _chances = new Lanes[OuterDecoder.Punctured + 1];

    /// <summary>Decodes blocks on several threads, a few batches at a time, and gives them in their order.</summary>
    public static IEnumerable<DecodedBlock> Decode(IEnumerable<SoftBlock> blocks, ScppmMode mode, int threads)
    {
        BlockDecoder?[] decoders = new BlockDecoder?[Math.Min(threads, FrameWorker.MaxWorkers)];
        return blocks
            .Chunk(Batch)
            .Chunk(decoders.Length)
            .SelectMany(batches =>
                ParallelWork.Select(batches.Length, new(), index =>
                    (decoders[index] ??= new(mode)).Decode(batches[index])
                )
            )
            .SelectMany(batch => batch);
    }

    /// <summary>Up to <see cref="Batch"/> blocks.</summary>
    public DecodedBlock[] Decode(ReadOnlySpan<SoftBlock> blocks)
    {
        DecodedBlock[] decoded = [.. blocks.ToArray().Select(block => new DecodedBlock(block.Number, null))];
        _inner.Load(blocks);
        Array.Fill(_chances, Vector256.Create(0.5f));
        uint open = (1u << blocks.Length) - 1;
        for (int iteration = 0; iteration < MostIterations && open != 0; iteration++)
        {
            _inner.Update(_chances);
            _outer.Update(_chances);
            uint passed = open & PassingLanes();
            for (int lane = 0; lane < blocks.Length; lane++)
            {
                if (((passed >> lane) & 1) == 1)
                {
                    decoded[lane] = decoded[lane] with { Bits = Data(lane) };
                }
            }

            open &= ~passed;
        }

        return decoded;
    }

    // BlockCheck, in all lanes at once.
    private uint PassingLanes()
    {
        Vector256<int> ownBit = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        Vector256<int> register = Vector256<int>.AllBitsSet;
        foreach (byte lanes in _outer.Decisions[..(mode.BlockBits + BlockCheck.Bits)])
        {
            Vector256<int> isOne = Vector256.Equals(Vector256.Create((int)lanes) & ownBit, ownBit);
            register = (register << 1) ^ (((register >> 31) ^ isOne) & Vector256.Create((int)BlockCheck.Polynomial));
        }

        return Vector256.Equals(register, Vector256<int>.Zero).ExtractMostSignificantBits();
    }

    private byte[] Data(int lane)
    {
        byte[] bits = _outer.Decisions[..mode.BlockBits].ToArray();
        foreach (ref byte bit in bits.AsSpan())
        {
            bit = (byte)((bit >> lane) & 1);
        }

        return BlockEncoder.Randomised(bits);
    }
}
