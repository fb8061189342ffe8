using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pppm.Coding.Mapping;

namespace Pppm.Coding.RepeatAccumulate;

/// <summary>
/// Layered belief propagation. Each bit of the symbols is a binary code on the same graph, and has one lane of a
/// vector. It holds one thread's buffers.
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

    private Vector<float>[] _beliefs = [];
    private Vector<float>[] _messages = [];

    /// <summary>Returns whether <paramref name="values"/> now satisfy every check.</summary>
    public bool Decode(CheckGraph graph, ReadOnlySpan<sbyte> llrs, float[] ratios, Span<uint> values)
    {
        int lanes = Vector<float>.Count;
        int symbols = graph.Symbols;
        int order = int.Log2(symbols);
        int width = llrs.Length / symbols;
        Span<float> belief = MemoryMarshal.Cast<Vector<float>, float>(Scratch.Take(ref _beliefs, symbols));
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

            if (!Converge(graph))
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

    private bool Converge(CheckGraph graph)
    {
        Scratch.Take(ref _messages, graph.Edges).Clear();
        int precode = graph.PrecodeCount;
        double leastUncertainty = double.MaxValue;
        for (int sweep = 0, lastGain = 0; sweep < MaxSweeps && sweep - lastGain <= SweepsWithoutGain; sweep++)
        {
            // Back and forth, so that news runs both ways along the accumulator's chain.
            for (int i = 0; i < graph.Checks; i++)
            {
                int check = (sweep & 1) == 0 ? i : graph.Checks - 1 - i;
                if (i % Batch == 0)
                {
                    Fetch(
                        (sweep & 1) == 0
                            ? graph.Members(check, Math.Min(check + Batch, graph.Checks))
                            : graph.Members(Math.Max(check + 1 - Batch, 0), check + 1)
                    );
                }

                ReadOnlySpan<int> members = graph.Members(check);
                Update(
                    members,
                    _messages.AsSpan(graph.FirstEdge(check), members.Length),
                    check < precode ? TrustInPrecode : 1
                );
            }

            double uncertainty = Uncertainty(_beliefs.AsSpan(0, graph.Symbols));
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

    // Beliefs lie scattered. A tight loop brings many into the cache at once, where the update would wait for them in
    // turn.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector<float> Fetch(ReadOnlySpan<int> symbols)
    {
        Vector<float> any = default;
        foreach (int symbol in symbols)
        {
            any |= _beliefs[symbol];
        }

        return any;
    }

    // The weakest member hears from all the others. The rest hear from all, themselves included, which costs them
    // little.
    private void Update(ReadOnlySpan<int> members, Span<Vector<float>> sent, float trust)
    {
        Span<Vector<float>> belief = _beliefs;
        Vector<float> weakest = new(Certain);
        Vector<float> others = weakest;
        Vector<float> alternate = weakest;
        Vector<float> parity = default;
        for (int i = 0; i < members.Length; i++)
        {
            Vector<float> heard = sent[i] = belief[members[i]] - sent[i];
            Vector<float> size = Vector.Abs(heard);

            // Two running results take turns, so that neither waits for the other's arithmetic.
            (others, alternate) = (alternate, SoftXor.Magnitude(others, Vector.MaxNative(weakest, size)));
            weakest = Vector.MinNative(weakest, size);
            parity ^= heard;
        }

        others = SoftXor.Magnitude(others, alternate);
        Vector<float> all = trust * SoftXor.Magnitude(others, weakest);
        others *= trust;
        for (int i = 0; i < members.Length; i++)
        {
            Vector<float> heard = sent[i];
            sent[i] =
                Vector.ConditionalSelect(Vector.Equals(Vector.Abs(heard), weakest), others, all)
                ^ SoftXor.Sign(parity ^ heard);
            belief[members[i]] = heard + sent[i];
        }
    }

    private bool Satisfied(CheckGraph graph)
    {
        for (int check = 0; check < graph.Checks; check++)
        {
            Vector<float> parity = default;
            foreach (int symbol in graph.Members(check))
            {
                parity ^= _beliefs[symbol];
            }

            if (Vector.LessThanAny(Vector.AsVectorInt32(parity), Vector<int>.Zero))
            {
                return false;
            }
        }

        return true;
    }

    // Roughly the share of bits that are still open. Once it stops falling, more sweeps will not help.
    private static double Uncertainty(ReadOnlySpan<Vector<float>> belief)
    {
        Vector<float> sum = default;
        foreach (Vector<float> ratio in belief)
        {
            sum += Vector.MaxNative(Vector<float>.One - (0.25f * Vector.Abs(ratio)), Vector<float>.Zero);
        }

        return Vector.Sum(sum) / (belief.Length * (double)Vector<float>.Count);
    }
}
