using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pppm.Coding.Mapping;
using Pppm.Receivers.Vectors;

namespace Pppm.Coding.RepeatAccumulate;

/// <summary>
/// Layered belief propagation. Each bit of the symbols is a binary code on the same graph, and has one lane of a
/// vector. In a lifted graph the edges permute the lanes, which makes them one long code. It holds one thread's
/// buffers.
/// </summary>
internal sealed class BeliefDecoder
{
    private const int MaxSweeps = 400;
    private const int SweepsWithoutGain = 12;
    private const int Batch = 64;
    private const float Certain = 30;

    // Two symbols can share all three precode checks. Each then hears its own belief back twice, and at a trust above ½
    // a wrong one would lock in.
    private const float TrustInPrecode = 0.4f;

    private Aligned<Vector256<float>> _beliefs = new(0);
    private Aligned<Vector256<float>> _messages = new(0);

    /// <summary>Returns whether <paramref name="values"/> now satisfy every check.</summary>
    public bool Decode(CheckGraph graph, ReadOnlySpan<sbyte> llrs, float[] ratios, Span<uint> values)
    {
        int lanes = Vector256<float>.Count;
        int symbols = graph.Symbols;
        int order = int.Log2(symbols);
        int width = llrs.Length / symbols;
        Span<float> belief = MemoryMarshal.Cast<Vector256<float>, float>(Scratch.Take(ref _beliefs, symbols));
        values.Clear();
        for (int first = 0; first < width; first += lanes)
        {
            for (int i = 0; i < symbols; i++)
            {
                Span<float> own = belief.Slice(lanes * Scrambler.Position(i, 0, order), lanes);
                for (int lane = 0; lane < lanes; lane++)
                {
                    own[lane] = first + lane < width ? ratios[(byte)llrs[((first + lane) * symbols) + i]] : Certain;
                }
            }

            if (!Converge(graph, SweepsWithoutGain))
            {
                return false;
            }

            for (int i = 0; i < belief.Length; i++)
            {
                values[i / lanes] |= (BitConverter.SingleToUInt32Bits(belief[i]) >> 31) << (first + (i % lanes));
            }
        }

        return true;
    }

    /// <summary>Where to put ln(P(0)/P(1)) of each bit of a lifted code before <see cref="DecodeLifted"/>.</summary>
    public Span<float> Input(CheckGraph graph) =>
        MemoryMarshal.Cast<Vector256<float>, float>(Scratch.Take(ref _beliefs, graph.Symbols));

    /// <inheritdoc cref="Decode"/>
    public bool DecodeLifted(CheckGraph graph, Span<uint> values, int sweepsWithoutGain)
    {
        bool solved = Converge(graph, sweepsWithoutGain);
        for (int symbol = 0; symbol < graph.Symbols; symbol++)
        {
            values[symbol] = (uint)_beliefs.Span[symbol].ExtractMostSignificantBits();
        }

        return solved;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Twisted(Vector256<float> lanes, ReadOnlySpan<byte> twists, int member) =>
        twists.IsEmpty
            ? lanes
            : Vector256.ShuffleNative(lanes, Vector256<int>.Indices ^ Vector256.Create((int)twists[member]));

    private bool Converge(CheckGraph graph, int sweepsWithoutGain)
    {
        Scratch.Take(ref _messages, graph.Edges).Clear();

        double leastUncertainty = double.MaxValue;
        for (int sweep = 0, lastGain = 0; sweep < MaxSweeps && sweep - lastGain <= sweepsWithoutGain; sweep++)
        {
            // Back and forth, so that news runs both ways along the accumulator's chain.
            Sweep(graph, isForward: (sweep & 1) == 0);

            double uncertainty = Uncertainty(_beliefs.Span.Slice(0, graph.Symbols));
            if (uncertainty < 1e-3 && Satisfied(graph))
            {
                return true;
            }

            if (uncertainty < leastUncertainty * (1 - 1e-4))
            {
                leastUncertainty = uncertainty;
                lastGain = sweep;
            }
        }

        return false;
    }

    private void Sweep(CheckGraph graph, bool isForward)
    {
        for (int i = 0; i < graph.Checks; i++)
        {
            int check = isForward ? i : graph.Checks - 1 - i;
            if (i % Batch == 0)
            {
                Fetch(
                    isForward
                        ? graph.Members(check, Math.Min(check + Batch, graph.Checks))
                        : graph.Members(Math.Max(check + 1 - Batch, 0), check + 1)
                );
            }

            Update(graph, check);
        }
    }

    // Beliefs lie scattered. A tight loop brings many into the cache at once, where the update would wait for them in
    // turn.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector256<float> Fetch(ReadOnlySpan<int> symbols)
    {
        Vector256<float> any = default;
        foreach (int symbol in symbols)
        {
            any |= _beliefs.Span[symbol];
        }

        return any;
    }

    // The weakest member hears from all the others. The rest hear from all, themselves included, which costs them
    // little.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(CheckGraph graph, int check)
    {
        ReadOnlySpan<int> members = graph.Members(check);
        ReadOnlySpan<byte> twists = graph.Twists(check);
        Span<Vector256<float>> sent = _messages.Span.Slice(graph.FirstEdge(check), members.Length);
        float trust = check < graph.PrecodeCount ? TrustInPrecode : 1;
        Span<Vector256<float>> belief = _beliefs.Span;
        Vector256<float> weakest = Vector256.Create(Certain);
        Vector256<float> others = weakest;
        Vector256<float> alternate = weakest;
        Vector256<float> parity = default;
        for (int i = 0; i < members.Length; i++)
        {
            Vector256<float> heard = sent[i] = Twisted(belief[members[i]], twists, i) - sent[i];
            Vector256<float> size = Vector256.Abs(heard);

            // Two running results take turns, so that neither waits for the other's arithmetic.
            (others, alternate) = (alternate, SoftXor.Magnitude(others, Vector256.MaxNative(weakest, size)));
            weakest = Vector256.MinNative(weakest, size);
            parity ^= heard;
        }

        others = SoftXor.Magnitude(others, alternate);
        Vector256<float> all = trust * SoftXor.Magnitude(others, weakest);
        others *= trust;
        for (int i = 0; i < members.Length; i++)
        {
            Vector256<float> heard = sent[i];
            sent[i] =
                Vector256.ConditionalSelect(Vector256.Equals(Vector256.Abs(heard), weakest), others, all)
                ^ SoftXor.Sign(parity ^ heard);
            belief[members[i]] = Twisted(heard + sent[i], twists, i);
        }
    }

    private bool Satisfied(CheckGraph graph)
    {
        for (int check = 0; check < graph.Checks; check++)
        {
            Vector256<float> parity = default;
            ReadOnlySpan<int> members = graph.Members(check);
            for (int i = 0; i < members.Length; i++)
            {
                parity ^= Twisted(_beliefs.Span[members[i]], graph.Twists(check), i);
            }

            if (Vector256.LessThanAny(parity.AsInt32(), Vector256<int>.Zero))
            {
                return false;
            }
        }

        return true;
    }

    // Roughly the share of bits that are still open. Once it stops falling, more sweeps will not help.
    private static double Uncertainty(ReadOnlySpan<Vector256<float>> belief)
    {
        Vector256<float> sum = default;
        foreach (Vector256<float> ratio in belief)
        {
            sum += Vector256.MaxNative(Vector256<float>.One - (0.25f * Vector256.Abs(ratio)), Vector256<float>.Zero);
        }

        return Vector256.Sum(sum) / (belief.Length * (double)Vector256<float>.Count);
    }
}
