using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Pppm.Coding.Scppm.Decoding;

/// <summary>
/// The forward-backward algorithm on the accumulator and its PPM symbols, with one block in each lane. A symbol's
/// likelihood is a flat floor with a peak on each slot that counted, so the cost follows the counts and not the order.
/// </summary>
internal sealed class InnerDecoder(ScppmMode mode)
{
    // Lifts products of seven least chances clear of the subnormal numbers.
    private const float Scale = 1e25f;
    private const float LeastWeight = 1e-8f;

    private readonly int _bits = mode.SymbolBits;
    private readonly int[] _firstPeaks = new int[mode.BlockSymbols + 1];
    private readonly Lanes[] _floors = new Lanes[mode.BlockSymbols];
    private readonly Lanes[] _forward = new Lanes[mode.BlockSymbols];
    private readonly float[] _sums = new float[mode.Order];
    private Peak[] _peaks = [];
    private Lanes[] _products = [];
    private SlotLlr[] _sorted = [];

    /// <summary>Takes up to one block for each lane.</summary>
    public void Load(ReadOnlySpan<SoftBlock> blocks)
    {
        int[][] starts = new int[blocks.Length][];
        Array.Clear(_firstPeaks);
        for (int lane = 0; lane < blocks.Length; lane++)
        {
            starts[lane] = Starts(blocks[lane]);
        }

        for (int symbol = 0; symbol < _floors.Length; symbol++)
        {
            int most = 0;
            foreach (int[] own in starts)
            {
                most = Math.Max(most, own[symbol + 1] - own[symbol]);
            }

            _firstPeaks[symbol + 1] = _firstPeaks[symbol] + Math.Min(most, mode.Order);
        }

        Scratch.Take(ref _peaks, _firstPeaks[^1]).Clear();
        Scratch.Take(ref _products, _firstPeaks[^1]);
        Array.Fill(_floors, Vector256.Create(Scale));
        for (int lane = 0; lane < blocks.Length; lane++)
        {
            LoadLane(lane, blocks[lane], starts[lane]);
        }
    }

    /// <summary>
    /// Replaces the chance that each of the accumulator's input bits is 1 by what the symbols and the other bits say.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(Span<Lanes> chances)
    {
        // The state is the last bit of the symbol before, and these are its chances of being 1.
        Lanes state = Lanes.Zero;
        for (int symbol = 0; symbol < _floors.Length; symbol++)
        {
            _forward[symbol] = state;
            state = Forward(symbol, state, chances.Slice(symbol * _bits, _bits));
        }

        state = Vector256.Create(0.5f);
        for (int symbol = _floors.Length - 1; symbol >= 0; symbol--)
        {
            state = Backward(symbol, state, chances.Slice(symbol * _bits, _bits));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Forward(int symbol, Lanes before, ReadOnlySpan<Lanes> chances)
    {
        Lanes bias = Chances.Bias(before);
        foreach (Lanes chance in chances)
        {
            bias *= Chances.Bias(chance);
        }

        Lanes zero = _floors[symbol] * (Lanes.One + bias) * 0.5f;
        Lanes one = _floors[symbol] * (Lanes.One - bias) * 0.5f;
        Lanes firstIsOne = Chances.OfXor(before, chances[0]);
        for (int index = _firstPeaks[symbol]; index < _firstPeaks[symbol + 1]; index++)
        {
            ref readonly Peak peak = ref _peaks[index];
            Lanes product = peak.Weight;
            for (int bit = 1; bit < chances.Length; bit++)
            {
                product *= Chances.Of(peak.Input(bit), chances[bit]);
            }

            _products[index] = product;
            product *= Chances.Of(peak.Input(0), firstIsOne);
            one += product & peak.EndsInOne;
            zero += Vector256.AndNot(product, peak.EndsInOne);
        }

        return Chances.From(zero, one);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Backward(int symbol, Lanes after, Span<Lanes> chances)
    {
        Lanes before = _forward[symbol];
        Lanes firstIsOne = Chances.OfXor(before, chances[0]);
        Span<Lanes> ones = stackalloc Lanes[8];
        Span<Lanes> zeros = stackalloc Lanes[8];
        for (int index = _firstPeaks[symbol]; index < _firstPeaks[symbol + 1]; index++)
        {
            ref readonly Peak peak = ref _peaks[index];
            Lanes weight = _products[index] * Chances.Of(peak.EndsInOne, after);
            ones[0] += weight & peak.Input(0);
            zeros[0] += Vector256.AndNot(weight, peak.Input(0));
            weight *= Chances.Of(peak.Input(0), firstIsOne);
            for (int bit = 1; bit < chances.Length; bit++)
            {
                ones[bit] += weight & peak.Input(bit);
                zeros[bit] += Vector256.AndNot(weight, peak.Input(bit));
            }
        }

        // The floor knows only that the state before, the inputs and the state after have even parity.
        Span<Lanes> laterBias = stackalloc Lanes[9];
        laterBias[chances.Length] = Chances.Bias(after);
        for (int bit = chances.Length - 1; bit >= 0; bit--)
        {
            laterBias[bit] = laterBias[bit + 1] * Chances.Bias(chances[bit]);
        }

        Lanes floor = _floors[symbol] * 0.5f;
        Lanes earlierBias = Chances.Bias(before);
        Lanes state = WithFloor(
            floor,
            laterBias[0],
            Blend(zeros[0], ones[0], chances[0]),
            Blend(ones[0], zeros[0], chances[0])
        );
        for (int bit = 0; bit < chances.Length; bit++)
        {
            Lanes chance = chances[bit];
            Lanes zero = bit == 0 ? Blend(zeros[0], ones[0], before) : zeros[bit] / (Lanes.One - chance);
            Lanes one = bit == 0 ? Blend(ones[0], zeros[0], before) : ones[bit] / chance;
            chances[bit] = WithFloor(floor, earlierBias * laterBias[bit + 1], zero, one);
            earlierBias *= Chances.Bias(chance);
        }

        return state;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Blend(Lanes ifZero, Lanes ifOne, Lanes chance) =>
        (ifZero * (Lanes.One - chance)) + (ifOne * chance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes WithFloor(Lanes floor, Lanes bias, Lanes zero, Lanes one) =>
        Chances.From(zero + (floor * (Lanes.One + bias)), one + (floor * (Lanes.One - bias)));

    // Where each symbol's LLRs begin, once they are in order.
    private int[] Starts(SoftBlock block)
    {
        int[] starts = new int[_floors.Length + 1];
        foreach (SlotLlr llr in CollectionsMarshal.AsSpan(block.Llrs))
        {
            starts[llr.Symbol + 1]++;
        }

        for (int symbol = 0; symbol < _floors.Length; symbol++)
        {
            starts[symbol + 1] += starts[symbol];
        }

        return starts;
    }

    private void LoadLane(int lane, SoftBlock block, int[] starts)
    {
        Span<SlotLlr> sorted = Scratch.Take(ref _sorted, block.Llrs.Count);
        int[] next = [.. starts];
        foreach (SlotLlr llr in CollectionsMarshal.AsSpan(block.Llrs))
        {
            sorted[next[llr.Symbol]++] = llr;
        }

        for (int symbol = 0; symbol < _floors.Length; symbol++)
        {
            LoadSymbol(lane, symbol, sorted[starts[symbol]..starts[symbol + 1]]);
        }
    }

    private void LoadSymbol(int lane, int symbol, ReadOnlySpan<SlotLlr> llrs)
    {
        float largest = 0;
        foreach (SlotLlr llr in llrs)
        {
            _sums[llr.Slot] += llr.Llr;
            largest = Math.Max(largest, _sums[llr.Slot]);
        }

        float floor = Math.Max(MathF.Exp(-largest), LeastWeight);
        Lane(ref _floors[symbol], lane) = Scale * floor;
        int index = _firstPeaks[symbol];
        foreach (SlotLlr llr in llrs)
        {
            if (_sums[llr.Slot] > 0)
            {
                _peaks[index++]
                    .Set(lane, llr.Slot, _bits, Scale * Math.Max(MathF.Exp(_sums[llr.Slot] - largest) - floor, 0));
            }

            _sums[llr.Slot] = 0;
        }
    }

    private static ref T Lane<T>(ref Vector256<T> lanes, int lane)
        where T : struct => ref MemoryMarshal.Cast<Vector256<T>, T>(new Span<Vector256<T>>(ref lanes))[lane];

    // One slot of one symbol, in each lane.
    private struct Peak
    {
        public Lanes Weight;

        // From the top: the slot's first bit, then each later bit's XOR with the one before. The lowest is its last
        // bit.
        private Vector256<int> _bits;

        public readonly Lanes EndsInOne => ((_bits << 31) >> 31).AsSingle();

        /// <summary>A mask of the accumulator's input that gives this slot, from a state of 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Lanes Input(int bit) => ((_bits << bit) >> 31).AsSingle();

        public void Set(int lane, int slot, int symbolBits, float weight)
        {
            Lane(ref Weight, lane) = weight;
            Lane(ref _bits, lane) = ((slot ^ (slot >> 1)) << (32 - symbolBits)) | (slot & 1);
        }
    }
}
