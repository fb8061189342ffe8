using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static Pppm.Receivers.Vectors.Arithmetic.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors.Arithmetic;

/// <summary>Tables in which each lane looks at a place of its own. Places are whole numbers.</summary>
internal static class LaneTable
{
    /// <summary>From a table that all lanes share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Lookup(ReadOnlySpan<double> table, Lanes place)
    {
        var at = Whole(place);
        return Vector512.Create(Lookup(table, at.GetLower()), Lookup(table, at.GetUpper()));
    }

    /// <summary>Each lane from its own row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Gather(ReadOnlySpan<Lanes> table, in Lanes row) =>
        table.Length <= 2
            ? If(Vector512.Equals(row, Lanes.Zero), table[0], table[^1])
            : Lookup(MemoryMarshal.Cast<Lanes, double>(table), PlaceOf(row));

    /// <summary>Each lane to its own row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter(Span<Lanes> table, Lanes row, Lanes values)
    {
        if (table.Length == 1)
        {
            table[0] = values;
            return;
        }

        var cells = MemoryMarshal.Cast<Lanes, double>(table);
        var at = Whole(PlaceOf(row));
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            cells[(int)at[lane]] = values[lane];
        }
    }

    /// <summary>
    /// Lays the weights end to end, and returns the row in which <paramref name="rest"/> falls. It is left as the
    /// distance into that row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Locate(ReadOnlySpan<Lanes> weights, ref Lanes rest)
    {
        var row = Lanes.Zero;
        var remaining = rest;
        var within = rest;

        // The last row also takes whatever rounding leaves over.
        foreach (ref readonly var weight in weights[..^1])
        {
            remaining -= weight;
            var isPast = Vector512.GreaterThanOrEqual(remaining, Lanes.Zero);
            row += isPast & Lanes.One;
            within = If(isPast, remaining, within);
        }

        rest = within;
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Lookup(ReadOnlySpan<double> table, Vector256<long> at) =>
        Vector256.Create(table[(int)at[0]], table[(int)at[1]], table[(int)at[2]], table[(int)at[3]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes PlaceOf(Lanes row) => (row * Lanes.Count) + Lanes.Indices;
}
