using Pppm.Coding.Mapping;

namespace Pppm.Coding.Polar;

/// <summary>One polar code over all the bits of a level.</summary>
internal sealed class PolarComponent(MeasuredLevel level, PolarCode code) : ComponentCode(level)
{
    public override int DataBits => code.DataBits;

    public override void Encode(ref BitCursor data, Span<ulong> labels, int shift, Workspace workspace)
    {
        Span<uint> word = workspace.Words(code.Length / 32);
        code.Encode(ref data, word);
        Add(word, labels, shift);
    }

    public override bool Decode(
        ReadOnlySpan<sbyte> llrs,
        ref BitCursor data,
        Span<ulong> labels,
        int shift,
        Workspace workspace
    )
    {
        Span<float> input = workspace.Polar.Input(code);
        float[] ratios = Channel.Ratios();
        int order = int.Log2(labels.Length);
        for (int bit = 0; bit < Bits.Width; bit++)
        {
            ReadOnlySpan<sbyte> row = llrs.Slice(bit * labels.Length, labels.Length);
            for (int i = 0; i < row.Length; i++)
            {
                input[Scrambler.Position(i, bit, order)] = ratios[(byte)row[i]];
            }
        }

        Span<uint> word = workspace.Words(code.Length / 32);
        workspace.Polar.Decode(code, word);
        Add(word, labels, shift);
        code.Unencode(word, ref data);
        return true;
    }

    private void Add(ReadOnlySpan<uint> word, Span<ulong> labels, int shift)
    {
        int order = int.Log2(labels.Length);
        for (int bit = 0; bit < Bits.Width; bit++)
        {
            for (int i = 0; i < labels.Length; i++)
            {
                int position = Scrambler.Position(i, bit, order);
                labels[i] ^= (ulong)((word[position >> 5] >> position) & 1) << (shift + bit);
            }
        }
    }
}
