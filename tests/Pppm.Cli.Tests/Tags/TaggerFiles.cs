using System.IO.Compression;
using System.Text;
using Pppm.Coding.Timing;

namespace Pppm.Cli.Tests.Tags;

/// <summary>Writes tags as the vendors do.</summary>
internal static class TaggerFiles
{
    public static byte[] Of(string kind, TimeTag[] tags) =>
        kind switch
        {
            "swabian" => Bytes(tags, (writer, tag) =>
            {
                writer.Write(0);
                writer.Write(tag.Channel);
                writer.Write(tag.Picoseconds);
            }),
            "qutag" => [.. new byte[40], .. Bytes(tags, (writer, tag) =>
                {
                    writer.Write(tag.Picoseconds);
                    writer.Write((ushort)tag.Channel);
                })],
            "idq" => Bytes(tags, (writer, tag) => writer.Write(tag.Picoseconds)),
            "npy" => Npy("'<i8'", $"{tags.Length}, 2", Bytes(tags, (writer, tag) =>
                {
                    writer.Write((long)tag.Channel);
                    writer.Write(tag.Picoseconds);
                })),
            "npy fields" => Npy(
                "[('time_ns', '<f8'), ('channel', '|u1')]",
                $"{tags.Length},",
                Bytes(tags, (writer, tag) =>
                {
                    writer.Write(tag.Picoseconds / 1000.0);
                    writer.Write((byte)tag.Channel);
                })
            ),
            "text gzip" => Gzip(string.Concat(tags.Select(tag => $"{tag.Picoseconds},{tag.Channel}\n"))),
            _ => Ptu(Convert.ToInt32(kind[4..], 16), tags),
        };

    public static byte[] Npy(string type, string shape, byte[] data)
    {
        var header = $"{{'descr': {type}, 'fortran_order': False, 'shape': ({shape}), }}\n";
        return
        [
            0x93,
            .. "NUMPY"u8,
            1,
            0,
            .. BitConverter.GetBytes((ushort)header.Length),
            .. Encoding.ASCII.GetBytes(header),
            .. data,
        ];
    }

    public static byte[] PtuEntry(string name, uint type, long value) =>
        [
            .. Encoding.ASCII.GetBytes(name.PadRight(32, '\0')),
            .. BitConverter.GetBytes(-1),
            .. BitConverter.GetBytes(type),
            .. BitConverter.GetBytes(value),
        ];

    // A T2 record counts in 4 ps. A T3 record counts sync periods of 8 ns, and 4 ps within them.
    private static byte[] Ptu(int type, TimeTag[] tags)
    {
        var isT3 = (type & 0xF00) == 0x300;
        var isPicoHarp = (type & 0xFF) == 3;
        var countsOverflows = !isPicoHarp && (type & 0x10000FF) != 4;
        long range =
            isT3 ? (isPicoHarp ? 65_536 : 1024)
            : isPicoHarp ? 210_698_240
            : countsOverflows ? 33_554_432
            : 33_552_000;
        List<uint> records = [];
        long overflows = 0;
        foreach (var (channel, time) in tags)
        {
            var (due, coarse) = Math.DivRem(time / (isT3 ? 8000 : 4), range);
            while (overflows < due)
            {
                var step = countsOverflows ? Math.Min(due - overflows, 1000) : 1;
                records.Add(isPicoHarp ? 0xF0000000 : 0xFE000000 | (uint)(countsOverflows ? step : 0));
                overflows += step;
            }

            var input = isPicoHarp ? channel << 28 : (channel - 1) << 25;
            var fine = isT3 ? (time % 8000 / 4) << (isPicoHarp ? 16 : 10) : 0;
            records.Add((uint)(input + fine + coarse));
        }

        return
        [
            .. "PQTTTR\0\01.0.00\0\0"u8,
            .. PtuEntry("File_Comment", 0x4001FFFF, 8),
            .. "a bench\0"u8,
            .. PtuEntry("TTResultFormat_TTTRRecType", 0x10000008, type),
            .. PtuEntry("MeasDesc_GlobalResolution", 0x20000008, BitConverter.DoubleToInt64Bits(isT3 ? 8e-9 : 4e-12)),
            .. PtuEntry("MeasDesc_Resolution", 0x20000008, BitConverter.DoubleToInt64Bits(4e-12)),
            .. PtuEntry("Header_End", 0xFFFF0008, 0),
            .. records.SelectMany(BitConverter.GetBytes),
        ];
    }

    private static byte[] Gzip(string text)
    {
        using var bytes = new MemoryStream();
        using (var zip = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            zip.Write(Encoding.ASCII.GetBytes(text));
        }

        return bytes.ToArray();
    }

    private static byte[] Bytes(TimeTag[] tags, Action<BinaryWriter, TimeTag> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        Array.ForEach(tags, tag => write(writer, tag));
        return bytes.ToArray();
    }
}
