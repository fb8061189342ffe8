using System.Runtime.CompilerServices;
using Pppm.Coding.Mapping;

namespace Pppm.Coding.RepeatAccumulate;

/// <summary>
/// The checks of a repeat-accumulate code. Its symbols are the data, then the precode checks, then the accumulator's
/// chain. Check c says that symbol <see cref="DataSymbols"/> + c is the XOR of some earlier symbols, which is also how
/// to encode.
/// </summary>
/// <remarks>
/// A few source symbols of low degree can hide each other. So each is also in a precode check: a long check, whose
/// result is one more source symbol. The graph is part of the stored format.
/// </remarks>
internal sealed class CheckGraph
{
    /// <summary>The bits in a node of a lifted graph.</summary>
    public const int Lift = 8;

    private const int PrecodeDegree = 8;

    private readonly int[] _members;
    private readonly int[] _checkStarts;
    private readonly int[] _checks;
    private readonly int[] _symbolStarts;
    private readonly byte[] _twists;
    private long _draws;

    /// <param name="profile">The degrees.</param>
    /// <param name="symbols">The nodes of the graph.</param>
    /// <param name="isLifted">Whether each node stands for 8 bits of one code, which every edge permutes.</param>
    public CheckGraph(DegreeProfile profile, int symbols, bool isLifted = false)
    {
        Symbols = symbols;
        DataSymbols = CountData(profile, symbols, isLifted);
        PrecodeCount = PrecodeSize(symbols, isLifted);
        int precode = PrecodeCount;
        int sources = DataSymbols + precode;
        int[] degrees = [.. Degrees(profile), .. Enumerable.Repeat(PrecodeDegree, precode)];
        List<int> edges = [];
        List<int> starts = [0];
        foreach (
            IEnumerable<int> check in PrecodeChecks(degrees, precode).Concat(ChainChecks(degrees, symbols - sources))
        )
        {
            edges.AddRange(check);
            edges.Add(DataSymbols + starts.Count - 1);
            starts.Add(edges.Count);
        }

        _members = [.. edges];
        _checkStarts = [.. starts];
        (_checks, _symbolStarts) = Transpose();
        _twists = isLifted ? [.. edges.Select(_ => (byte)Draw(Lift))] : [];
        for (int check = 1; check <= Checks && isLifted; check++)
        {
            _twists[_checkStarts[check] - 1] = 0;
        }
    }

    public int Symbols { get; }

    public int DataSymbols { get; }

    public int Checks => Symbols - DataSymbols;

    /// <summary>How many of the checks, from the first, are precode checks.</summary>
    public int PrecodeCount { get; }

    public int Edges => _members.Length;

    public static int CountData(DegreeProfile profile, int symbols, bool isLifted = false) =>
        Math.Max(0, (int)(profile.Rate * symbols) - PrecodeSize(symbols, isLifted));

    /// <summary>
    /// For each member of a check in a lifted graph, the t by which the check's bit b meets the member's bit b XOR t.
    /// Empty in a plain graph.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Twists(int check) =>
        _twists.Length == 0 ? [] : _twists.AsSpan(_checkStarts[check].._checkStarts[check + 1]);

    /// <summary>The symbols of a check. The last is the one that it defines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Members(int check) => _members.AsSpan(_checkStarts[check].._checkStarts[check + 1]);

    /// <summary>
    /// The symbols of the checks from <paramref name="first"/> up to <paramref name="end"/>, one check after another.
    /// </summary>
    public ReadOnlySpan<int> Members(int first, int end) => _members.AsSpan(_checkStarts[first].._checkStarts[end]);

    /// <summary>How many edges the checks before this one have.</summary>
    public int FirstEdge(int check) => _checkStarts[check];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ChecksOf(int symbol) => _checks.AsSpan(_symbolStarts[symbol].._symbolStarts[symbol + 1]);

    /// <summary>Fills in the symbols that follow the data.</summary>
    public void Encode(Span<uint> values)
    {
        for (int check = 0; check < Checks; check++)
        {
            uint sum = 0;
            ReadOnlySpan<int> members = Members(check);
            ReadOnlySpan<byte> twists = Twists(check);
            for (int i = 0; i < members.Length - 1; i++)
            {
                sum ^= twists.IsEmpty ? values[members[i]] : Twisted(values[members[i]], twists[i]);
            }

            values[DataSymbols + check] = sum;
        }
    }

    private static uint Twisted(uint bits, int twist)
    {
        ReadOnlySpan<uint> lower = [0x55, 0x33, 0x0F];
        for (int step = 0; step < lower.Length; step++)
        {
            uint swapped = ((bits & lower[step]) << (1 << step)) | ((bits >> (1 << step)) & lower[step]);
            bits = ((twist >> step) & 1) == 1 ? swapped : bits;
        }

        return bits;
    }

    private static int PrecodeSize(int symbols, bool isLifted) =>
        isLifted ? 3 * Math.Max(6, (int)Math.Sqrt(symbols) / 16) : 3 * Math.Max(32, (int)Math.Sqrt(symbols) / 8);

    private IEnumerable<int> Degrees(DegreeProfile profile)
    {
        double below = 0;
        for (int i = 0, done = 0; i < profile.Shares.Length; i++)
        {
            below += profile.Shares[i];
            for (; done < (int)((below * DataSymbols) + 0.5); done++)
            {
                yield return DegreeProfile.Degrees[i];
            }
        }
    }

    private List<int>[] PrecodeChecks(int[] degrees, int precode)
    {
        List<int>[] members = [.. Enumerable.Range(0, precode).Select(_ => new List<int>())];
        for (int symbol = 0; symbol < DataSymbols; symbol++)
        {
            // Three precode checks at degree 2 and one at degree 3, each from another third of them.
            for (int third = 0; third < 7 - (2 * degrees[symbol]); third++)
            {
                members[(3 * Draw(precode / 3)) + ((third + symbol) % 3)].Add(symbol);
            }
        }

        return members;
    }

    // A shuffle that keeps the copies of a rarely repeated symbol apart, since neighbouring copies would cancel in the
    // accumulator.
    private IEnumerable<List<int>> ChainChecks(int[] degrees, int length)
    {
        int[] copies = [.. degrees.SelectMany((degree, symbol) => Enumerable.Repeat(symbol, degree))];
        int apart = Math.Clamp(length / 128, 1, 64);
        int[] lastCheck = [.. degrees.Select(_ => -apart)];
        List<int> check = [];
        for (int link = 0, next = 0; link < length; link++)
        {
            check.Clear();
            for (long end = (link + 1L) * copies.Length / length; next < end; next++)
            {
                int pick;
                int tries = 0;
                do
                {
                    pick = next + Draw(copies.Length - next);
                } while (link - lastCheck[copies[pick]] < (degrees[copies[pick]] <= 4 ? apart : 1) && ++tries < 8);

                int symbol = copies[pick];
                copies[pick] = copies[next];
                if (lastCheck[symbol] != link)
                {
                    lastCheck[symbol] = link;
                    check.Add(symbol);
                }
            }

            if (link > 0)
            {
                check.Add(degrees.Length + link - 1);
            }

            yield return check;
        }
    }

    private (int[] Checks, int[] Starts) Transpose()
    {
        int[] starts = new int[Symbols + 1];
        int[] result = new int[_members.Length];
        foreach (int symbol in _members)
        {
            starts[symbol]++;
        }

        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            starts[symbol + 1] += starts[symbol];
        }

        for (int check = Checks - 1; check >= 0; check--)
        {
            foreach (int symbol in Members(check))
            {
                result[--starts[symbol]] = check;
            }
        }

        return (result, starts);
    }

    private int Draw(int count) => (int)(((Scrambler.SplitMix64(--_draws) >> 32) * (ulong)count) >> 32);
}
