using System.Runtime.CompilerServices;

namespace Pppm.Coding.Mapping;

/// <summary>
/// Reads the bits of one level from a detection, given the label's earlier bits. Over the values of a field, the
/// likelihood is a flat floor with a few peaks that the clicks raise, so the cost does not depend on the number of
/// modes.
/// </summary>
internal sealed class Demapper(Labelling labelling)
{
    private readonly double _perMode = 1.0 / labelling.Modes;
    private (int Value, double Weight)[] _peaks = new (int, double)[16];
    private int _count;
    private int _knownMask;
    private int _known;

    /// <summary>
    /// Quantises the LLR of each bit of <paramref name="level"/> against its value in <paramref name="label"/>.
    /// </summary>
    /// <param name="ratios">The detection.</param>
    /// <param name="level">The bits to read.</param>
    /// <param name="label">The label, whose bits before the level are taken as true.</param>
    /// <param name="dither">The codeword's dither.</param>
    /// <param name="llrs">
    /// Gets one quantised LLR every <paramref name="stride"/> places. LLRs of 0 may be left unwritten.
    /// </param>
    /// <param name="stride">The distance between the quantised LLRs of neighbouring bits.</param>
    public void Read(in CodewordRatios ratios, CodeLevel level, ulong label, ulong dither, Span<sbyte> llrs, int stride)
    {
        int value = labelling.Read(label, level.Field);
        _count = 0;
        _knownMask = (1 << level.Start) - 1;
        _known = value & _knownMask;
        double floor = level.Field switch
        {
            LabelField.Shape => RaiseShapes(ratios, dither),
            LabelField.Spacing => labelling.Read(label, LabelField.Shape) < labelling.SingleShapes(dither)
                ? 1
                : RaiseSpacings(ratios, dither),
            LabelField.Place => RaisePlaces(ratios, labelling.Spacing(label, dither)),
            _ => RaiseSigns(ratios, level.Field, label, labelling.Spacing(label, dither)),
        };
        floor *= 1 << (labelling.Width(level.Field) - level.Start - 1);

        if (_count == 1)
        {
            int llr = QuantisedLlr.Of(floor + _peaks[0].Weight, floor);
            int differing = (_peaks[0].Value ^ value) >> level.Start;
            for (int bit = 0; bit < level.Width; bit++)
            {
                llrs[bit * stride] = (sbyte)(llr * (1 - (2 * ((differing >> bit) & 1))));
            }
        }
        else if (_count > 1)
        {
            for (int bit = 0; bit < level.Width; bit++)
            {
                double kept = floor;
                double flipped = floor;
                foreach ((int peak, double weight) in _peaks.AsSpan(0, _count))
                {
                    int differs = ((peak ^ value) >> (level.Start + bit)) & 1;
                    kept += weight * (1 - differs);
                    flipped += weight * differs;
                }

                llrs[bit * stride] = QuantisedLlr.Of(kept, flipped);
            }
        }
    }

    // Each of these adds the peaks of one field and returns its floor.
    private double RaiseShapes(in CodewordRatios ratios, ulong dither)
    {
        (double one, double two) = MeanLikelihoods(ratios);
        double otherwise = two + ((one - two) * _perMode);
        for (int i = 1; i < ratios.Clicked.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                otherwise += 2 * _perMode * _perMode * ratios.JointExcess(i, j);
            }
        }

        for (int shape = labelling.SingleShapes(dither) - 1; shape >= 0; shape--)
        {
            Raise(shape, one - otherwise);
        }

        return otherwise;
    }

    private double RaiseSpacings(in CodewordRatios ratios, ulong dither)
    {
        (double one, double two) = MeanLikelihoods(ratios);
        int twin = labelling.TwinOfZero(dither);
        if (twin == 0)
        {
            Raise(0, one - two);
        }

        for (int i = 1; i < ratios.Clicked.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int value = labelling.ValueOfSpacing(ratios.Clicked[i].Port ^ ratios.Clicked[j].Port, dither);
                double weight = 2 * _perMode * ratios.JointExcess(i, j);
                Raise(value, weight);
                if (value == twin)
                {
                    Raise(0, weight);
                }
            }
        }

        return two;
    }

    private double RaisePlaces(in CodewordRatios ratios, int spacing)
    {
        ReadOnlySpan<ClickRatios> clicked = ratios.Clicked;
        for (int i = 0; i < clicked.Length; i++)
        {
            // Beside pairs, a lone pulse's place leaves two ports open.
            double weight =
                spacing != 0 ? clicked[i].Two.Excess : clicked[i].One.Excess * (labelling.HasPairs ? 0.5 : 1);
            for (int j = 0; j < i && spacing != 0; j++)
            {
                weight += (clicked[i].Port ^ clicked[j].Port) == spacing ? ratios.JointExcess(i, j) : 0;
            }

            Raise(labelling.PlaceOf(clicked[i].Port, spacing), weight);
        }

        return 1;
    }

    private double RaiseSigns(in CodewordRatios ratios, LabelField field, ulong label, int spacing)
    {
        int place = labelling.Read(label, LabelField.Place);
        int twist = labelling.Read(label, LabelField.Twist);
        for (int value = 0; value < 2; value++)
        {
            Raise(
                value,
                field == LabelField.Sign
                    ? ratios.Ratio(labelling.Map(spacing, place, twist, value))
                    : ratios.Ratio(labelling.Map(spacing, place, value, 0))
                        + ratios.Ratio(labelling.Map(spacing, place, value, 1))
            );
        }

        return 0;
    }

    // The mean q of one pulse, and of two pulses whose spacing is not that of any two clicks.
    private (double One, double Two) MeanLikelihoods(in CodewordRatios ratios)
    {
        double one = 0;
        double two = 0;
        foreach (ref readonly ClickRatios click in ratios.Clicked)
        {
            one += click.One.Excess;
            two += click.Two.Excess;
        }

        return (1 + (one * _perMode), 1 + (2 * two * _perMode));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(int value, double weight)
    {
        if (_count == _peaks.Length)
        {
            Array.Resize(ref _peaks, 2 * _count);
        }

        _peaks[_count] = (value, weight);
        _count += (value & _knownMask) == _known ? 1 : 0;
    }
}
