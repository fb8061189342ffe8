using System.Runtime.CompilerServices;

namespace Pppm.Coding.Mapping;

/// <summary>
/// The likelihood over the values of one field: a flat floor with a few peaks, so that its cost does not depend on the
/// number of modes. Peaks that disagree with the field's known bits are dropped.
/// </summary>
internal sealed class Peaks
{
    private (int Value, double Weight)[] _peaks = new (int, double)[16];
    private int _count;
    private int _knownMask;
    private int _value;

    /// <summary>Starts on a field of this value, whose bits below <paramref name="start"/> are known.</summary>
    public void Begin(int value, int start)
    {
        _count = 0;
        _knownMask = (1 << start) - 1;
        _value = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raise(int value, double weight)
    {
        if (_count == _peaks.Length)
        {
            Array.Resize(ref _peaks, 2 * _count);
        }

        _peaks[_count] = (value, weight);
        _count += ((value ^ _value) & _knownMask) == 0 ? 1 : 0;
    }

    /// <summary>Quantises the LLR of each of the level's bits against its value.</summary>
    /// <param name="floor">The likelihood of a value with no peak.</param>
    /// <param name="fieldWidth">The bits of the whole field.</param>
    /// <param name="level">The bits to read.</param>
    /// <param name="llrs">
    /// Gets one quantised LLR every <paramref name="stride"/> places. LLRs of 0 may be left unwritten.
    /// </param>
    /// <param name="stride">The distance between the quantised LLRs of neighbouring bits.</param>
    public void Quantise(double floor, int fieldWidth, CodeLevel level, Span<sbyte> llrs, int stride)
    {
        floor *= 1 << (fieldWidth - level.Start - 1);
        if (_count == 1)
        {
            int llr = QuantisedLlr.Of(floor + _peaks[0].Weight, floor);
            int differing = (_peaks[0].Value ^ _value) >> level.Start;
            for (int bit = 0; bit < level.Width; bit++)
            {
                llrs[bit * stride] = (sbyte)(llr * (1 - (2 * ((differing >> bit) & 1))));
            }

            return;
        }

        for (int bit = 0; bit < level.Width && _count > 1; bit++)
        {
            double kept = floor;
            double flipped = floor;
            foreach ((int peak, double weight) in _peaks.AsSpan(0, _count))
            {
                int differs = ((peak ^ _value) >> (level.Start + bit)) & 1;
                kept += weight * (1 - differs);
                flipped += weight * differs;
            }

            llrs[bit * stride] = QuantisedLlr.Of(kept, flipped);
        }
    }
}
