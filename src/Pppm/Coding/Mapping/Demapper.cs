using System.Runtime.CompilerServices;

namespace Pppm.Coding.Mapping;

/// <summary>
/// Reads the bits of one stage from a detection, given the label's earlier bits. Over the values of a field, the
/// likelihood is a flat floor with a few peaks that the clicks raise, so the cost does not depend on the number of modes.
/// </summary>
internal sealed class Demapper(Labelling labelling)
{
    private readonly double _perMode = 1.0 / labelling.Modes;
    private (int Value, double Weight)[] _peaks = new (int, double)[16];
    private int _count,
        _knownMask,
        _known;

    /// <summary>Grades each bit of <paramref name="stage"/> against its value in <paramref name="label"/>.</summary>
    /// <param name="evidence">The detection.</param>
    /// <param name="stage">The bits to read.</param>
    /// <param name="label">The label, whose bits before the stage are taken as true.</param>
    /// <param name="dither">The codeword's dither.</param>
    /// <param name="grades">Gets one grade every <paramref name="stride"/> places. Grades of 0 may be left unwritten.</param>
    /// <param name="stride">The distance between the grades of neighbouring bits.</param>
    public void Read(in Evidence evidence, Stage stage, ulong label, ulong dither, Span<sbyte> grades, int stride)
    {
        int value = labelling.Read(label, stage.Field);
        (_count, _knownMask) = (0, (1 << stage.Start) - 1);
        _known = value & _knownMask;
        double floor = stage.Field switch
        {
            LabelField.Shape => RaiseShapes(evidence, dither),
            LabelField.Spacing => labelling.Read(label, LabelField.Shape) < labelling.SingleShapes(dither)
                ? 1
                : RaiseSpacings(evidence, dither),
            LabelField.Place => RaisePlaces(evidence, labelling.Spacing(label, dither)),
            _ => RaiseSigns(evidence, stage.Field, label, labelling.Spacing(label, dither)),
        };
        floor *= 1 << (labelling.Width(stage.Field) - stage.Start - 1);

        if (_count == 1)
        {
            int grade = Confidence.Of(floor + _peaks[0].Weight, floor),
                differing = (_peaks[0].Value ^ value) >> stage.Start;
            for (int bit = 0; bit < stage.Width; bit++)
            {
                grades[bit * stride] = (sbyte)(grade * (1 - (2 * ((differing >> bit) & 1))));
            }
        }
        else if (_count > 1)
        {
            for (int bit = 0; bit < stage.Width; bit++)
            {
                double kept = floor,
                    flipped = floor;
                foreach ((int peak, double weight) in _peaks.AsSpan(0, _count))
                {
                    int differs = ((peak ^ value) >> (stage.Start + bit)) & 1;
                    kept += weight * (1 - differs);
                    flipped += weight * differs;
                }

                grades[bit * stride] = Confidence.Of(kept, flipped);
            }
        }
    }

    // Each of these adds the peaks of one field and returns its floor.
    private double RaiseShapes(in Evidence evidence, ulong dither)
    {
        (double one, double two) = MeanLikelihoods(evidence);
        double otherwise = two + ((one - two) * _perMode);
        for (int i = 1; i < evidence.Clues.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                otherwise += 2 * _perMode * _perMode * evidence.JointExcess(i, j);
            }
        }

        for (int shape = labelling.SingleShapes(dither) - 1; shape >= 0; shape--)
        {
            Raise(shape, one - otherwise);
        }

        return otherwise;
    }

    private double RaiseSpacings(in Evidence evidence, ulong dither)
    {
        (double one, double two) = MeanLikelihoods(evidence);
        int twin = labelling.TwinOfZero(dither);
        if (twin == 0)
        {
            Raise(0, one - two);
        }

        for (int i = 1; i < evidence.Clues.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int value = labelling.ValueOfSpacing(evidence.Clues[i].Port ^ evidence.Clues[j].Port, dither);
                double weight = 2 * _perMode * evidence.JointExcess(i, j);
                Raise(value, weight);
                if (value == twin)
                {
                    Raise(0, weight);
                }
            }
        }

        return two;
    }

    private double RaisePlaces(in Evidence evidence, int spacing)
    {
        ReadOnlySpan<Clue> clues = evidence.Clues;
        for (int i = 0; i < clues.Length; i++)
        {
            // Beside pairs, a lone pulse's place leaves two ports open.
            double weight = spacing != 0 ? clues[i].Two.Excess : clues[i].One.Excess * (labelling.HasPairs ? 0.5 : 1);
            for (int j = 0; j < i && spacing != 0; j++)
            {
                weight += (clues[i].Port ^ clues[j].Port) == spacing ? evidence.JointExcess(i, j) : 0;
            }

            Raise(labelling.PlaceOf(clues[i].Port, spacing), weight);
        }

        return 1;
    }

    private double RaiseSigns(in Evidence evidence, LabelField field, ulong label, int spacing)
    {
        int place = labelling.Read(label, LabelField.Place),
            twist = labelling.Read(label, LabelField.Twist);
        for (int value = 0; value < 2; value++)
        {
            Raise(
                value,
                field == LabelField.Sign
                    ? evidence.Ratio(labelling.Map(spacing, place, twist, value))
                    : evidence.Ratio(labelling.Map(spacing, place, value, 0))
                        + evidence.Ratio(labelling.Map(spacing, place, value, 1))
            );
        }

        return 0;
    }

    // The mean q of one pulse, and of two pulses whose spacing is not that of any two clicks.
    private (double One, double Two) MeanLikelihoods(in Evidence evidence)
    {
        double one = 0,
            two = 0;
        foreach (ref readonly Clue clue in evidence.Clues)
        {
            one += clue.One.Excess;
            two += clue.Two.Excess;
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
