using System.Buffers.Binary;
using System.IO.Hashing;
using Pppm.Coding.Mapping;
using Pppm.Coding.Polar;
using Pppm.Coding.RepeatAccumulate;

namespace Pppm.Coding;

/// <summary>
/// The multilevel code for frames of one length. Each field of the label gets polar codes, or one repeat-accumulate
/// code where that carries more, as it does when ports are mostly either read or lost.
/// </summary>
internal sealed class FrameCode
{
    /// <summary>Each frame's data open with the XXH64 hash of its payload, seeded by the frame's number.</summary>
    public const int CheckBytes = 8;

    public FrameCode(ChannelProfile profile, int codewords)
    {
        ComponentCode[] polar = PolarDesign.For(profile.Levels, codewords);
        ComponentCode[] better =
        [
            .. profile
                .WholeFields.Select(field => new RepeatAccumulateCode(field, codewords))
                .Where(code =>
                    code.DataBits
                    > polar.Where(other => other.Bits.Field == code.Bits.Field).Sum(other => other.DataBits)
                ),
        ];
        if (better.Length > 0)
        {
            polar = PolarDesign.For(
                [.. profile.Levels.Where(level => !better.Any(code => code.Bits.Field == level.Bits.Field))],
                codewords
            );
        }

        Codewords = codewords;
        Levels =
        [
            .. polar
                .Concat(better)
                .Where(code => code.DataBits > 0)
                .OrderBy(code => (code.Bits.Field, code.Bits.Start)),
        ];
        DataBits = Levels.Sum(code => code.DataBits);
    }

    public int Codewords { get; }

    /// <summary>In the order of decoding. The label's other bits carry no data, and are just their whitening.</summary>
    public IReadOnlyList<ComponentCode> Levels { get; }

    public int DataBits { get; }

    /// <summary>0 if the frame is too short to carry anything beside its check.</summary>
    public int PayloadBytes => Math.Max(0, (DataBits / 8) - CheckBytes);

    public Span<byte> Payload(Span<byte> data) => data.Slice(CheckBytes, PayloadBytes);

    public void WriteCheck(Span<byte> data, long frame) =>
        BinaryPrimitives.WriteUInt64LittleEndian(data, XxHash64.HashToUInt64(Payload(data), frame));

    public bool IsIntact(Span<byte> data, long frame) =>
        BinaryPrimitives.ReadUInt64LittleEndian(data) == XxHash64.HashToUInt64(Payload(data), frame);
}
