using System.Runtime.CompilerServices;

namespace Pppm.Formats.Tags;

/// <summary>Turns a count of some unit into picoseconds, with more digits than a double holds.</summary>
/// <param name="unit">In picoseconds.</param>
internal readonly struct TimeScale(double unit)
{
    private readonly long _whole = (long)Math.Floor(unit);
    private readonly double _fraction = unit - Math.Floor(unit);

    /// <summary>The caller checks that the result fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Picoseconds(long units) =>
        (units * _whole) + (_fraction == 0 ? 0 : double.ConvertToIntegerNative<long>(Math.Round(units * _fraction)));
}
