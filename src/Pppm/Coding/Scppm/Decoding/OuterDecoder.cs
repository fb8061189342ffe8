using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Pppm.Coding.Scppm.Decoding;

/// <summary>
/// The forward-backward algorithm on the convolutional code, with one block in each lane. A state is the last two input
/// bits, the earlier in its upper place.
/// </summary>
internal sealed class OuterDecoder
{
    /// <summary>A place beyond the coded bits, at which the punctured ones are read and written.</summary>
    public const int Punctured = ScppmMode.CodedBits;

    // For each of the code's bits, its place behind the puncturing and the code interleaver.
    private readonly int[] _places;
    private readonly Weights[] _forward;
    private readonly Branches[] _branches;
    private readonly byte[] _decisions;

    public OuterDecoder(ScppmMode mode)
    {
        _forward = new Weights[mode.TrellisSteps];
        _branches = new Branches[mode.TrellisSteps];
        _decisions = new byte[mode.TrellisSteps];
        int[] interleaved = new int[ScppmMode.CodedBits];
        foreach ((int place, int source) in BlockEncoder.Permutation.Index())
        {
            interleaved[source] = place;
        }

        int kept = 0;
        _places =
        [
            .. Enumerable
                .Range(0, 3 * mode.TrellisSteps)
                .Select(place => BlockEncoder.IsKept(place, mode.CodeRate) ? interleaved[kept++] : Punctured),
        ];
    }

    /// <summary>The likelier value of each input bit, with a lane in each bit of a byte.</summary>
    public ReadOnlySpan<byte> Decisions => _decisions;

    /// <summary>Replaces the chance that each coded bit is 1 by what the code and the other bits say.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(Span<Lanes> chances)
    {
        chances[Punctured] = Vector256.Create(0.5f);
        Weights state = new(Lanes.One, default, default, default);
        for (int step = 0; step < _forward.Length; step++)
        {
            Branches branch = new(
                chances[_places[3 * step]],
                chances[_places[(3 * step) + 1]],
                chances[_places[(3 * step) + 2]]
            );
            _forward[step] = state;
            _branches[step] = branch;
            Weights output = branch.Outputs;
            state = Weights.Normalised(
                (state.W0 * output.W0) + (state.W2 * output.W3),
                (state.W0 * output.W3) + (state.W2 * output.W0),
                (state.W1 * output.W1) + (state.W3 * output.W2),
                (state.W1 * output.W2) + (state.W3 * output.W1)
            );
        }

        state = new(Lanes.One, default, default, default);
        for (int step = _forward.Length - 1; step >= 0; step--)
        {
            state = StepBack(step, state, chances);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Weights StepBack(int step, in Weights after, Span<Lanes> chances)
    {
        ref readonly Weights before = ref _forward[step];
        ref readonly Branches branch = ref _branches[step];
        Weights output = branch.Outputs;

        // The weight of each output, from all steps but this one.
        Lanes with00 = (before.W0 * after.W0) + (before.W2 * after.W1);
        Lanes with01 = (before.W1 * after.W2) + (before.W3 * after.W3);
        Lanes with10 = (before.W1 * after.W3) + (before.W3 * after.W2);
        Lanes with11 = (before.W0 * after.W1) + (before.W2 * after.W0);
        Lanes pairOfZeros = (Lanes.One - branch.Second) * (Lanes.One - branch.Third);
        Lanes pairOfOnes = branch.Second * branch.Third;
        chances[_places[3 * step]] = Chances.From(
            (with00 * pairOfZeros) + (with01 * pairOfOnes),
            (with10 * pairOfZeros) + (with11 * pairOfOnes)
        );

        Lanes zero = (with00 * (Lanes.One - branch.First)) + (with10 * branch.First);
        Lanes one = (with01 * (Lanes.One - branch.First)) + (with11 * branch.First);
        chances[_places[(3 * step) + 1]] = Chances.From(zero * (Lanes.One - branch.Third), one * branch.Third);
        chances[_places[(3 * step) + 2]] = Chances.From(zero * (Lanes.One - branch.Second), one * branch.Second);

        Weights earlier = Weights.Normalised(
            (output.W0 * after.W0) + (output.W3 * after.W1),
            (output.W1 * after.W2) + (output.W2 * after.W3),
            (output.W3 * after.W0) + (output.W0 * after.W1),
            (output.W2 * after.W2) + (output.W1 * after.W3)
        );

        // The state before this step holds the input of the step before.
        if (step > 0)
        {
            Lanes inputZero = (before.W0 * earlier.W0) + (before.W2 * earlier.W2);
            Lanes inputOne = (before.W1 * earlier.W1) + (before.W3 * earlier.W3);
            _decisions[step - 1] = (byte)Vector256.GreaterThan(inputOne, inputZero).ExtractMostSignificantBits();
        }

        return earlier;
    }

    // Of the four states, or of the four outputs: the first coded bit in the upper place, and the other two, which are
    // equal, in the lower.
    private readonly record struct Weights(Lanes W0, Lanes W1, Lanes W2, Lanes W3)
    {
        // Keeps the product of two weights clear of the subnormal numbers.
        private const float Least = 1e-13f;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Weights Normalised(Lanes w0, Lanes w1, Lanes w2, Lanes w3)
        {
            Lanes scale = Lanes.One / (w0 + w1 + (w2 + w3));
            Lanes least = Vector256.Create(Least);
            return new((w0 * scale) + least, (w1 * scale) + least, (w2 * scale) + least, (w3 * scale) + least);
        }
    }

    // The chances that a step's three coded bits are 1.
    private readonly record struct Branches(Lanes First, Lanes Second, Lanes Third)
    {
        public Weights Outputs
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                Lanes zeros = (Lanes.One - Second) * (Lanes.One - Third);
                Lanes ones = Second * Third;
                return new((Lanes.One - First) * zeros, (Lanes.One - First) * ones, First * zeros, First * ones);
            }
        }
    }
}
