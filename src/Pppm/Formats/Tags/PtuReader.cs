using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Pppm.Coding.Timing;
using Pppm.Formats.Files;
using Pppm.Formats.Tables;
using Pppm.Formats.Units;

namespace Pppm.Formats.Tags;

/// <summary>PicoQuant's PTU: a header of named entries, then records of 32 bits.</summary>
internal sealed class PtuReader(TableSource source) : TagReader(source)
{
    private const int EntryBytes = 48;
    private const int MostEntries = 100_000;

    private enum Layout
    {
        PicoHarpT2,
        HydraHarpFirstT2,
        T2,
        PicoHarpT3,
        HydraHarpFirstT3,
        T3,
    }

    public static ReadOnlySpan<byte> Magic => "PQTTTR"u8;

    public override IEnumerable<TimeTag> Read()
    {
        using var stream = TextFile.OpenBytes(Source.Path);
        var header = ReadHeader(stream);
        var layout = LayoutOf(Entry(header, "TTResultFormat_TTTRRecType"));
        Unit = Resolution(header, "MeasDesc_GlobalResolution");
        var fine = layout >= Layout.PicoHarpT3 ? Resolution(header, "MeasDesc_Resolution") : 0;
        var tags = new List<TimeTag>();
        long overflows = 0;
        long records = 0;
        long markers = 0;
        foreach (var bytes in Records(stream, sizeof(uint)))
        {
            tags.Clear();
            markers += Unpack(MemoryMarshal.Cast<byte, uint>(bytes.Span), layout, fine, ref overflows, tags);
            records += bytes.Length / sizeof(uint);
            foreach (var tag in tags)
            {
                yield return tag;
            }
        }

        if (header.GetValueOrDefault("TTResult_NumberOfRecords") is var promised && promised > records)
        {
            Source.Note(
                $"{Source.Path} holds {records} of the {promised} records that its header counts: the rest are missing."
            );
        }

        if (markers > 0)
        {
            Source.Note($"{Source.Path}: {markers} marker record(s) are left out.");
        }
    }

    // Returns the number of markers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Unpack(ReadOnlySpan<uint> records, Layout layout, double fine, ref long overflows, List<TimeTag> tags)
    {
        var markers = 0;
        var isPicoHarp = layout is Layout.PicoHarpT2 or Layout.PicoHarpT3;
        foreach (var record in records)
        {
            var input = (int)(isPicoHarp ? record >> 28 : (record >> 25) & 63);
            var isSpecial = isPicoHarp ? input == 15 : record >> 31 == 1;
            var (coarse, within) = layout switch
            {
                Layout.PicoHarpT2 => (record & 0xFFFFFFF, 0u),
                Layout.PicoHarpT3 => (record & 0xFFFF, (record >> 16) & 0xFFF),
                Layout.HydraHarpFirstT2 or Layout.T2 => (record & 0x1FFFFFF, 0u),
                _ => (record & 0x3FF, (record >> 10) & 0x7FFF),
            };
            var isSync = isSpecial && input == 0 && layout is Layout.HydraHarpFirstT2 or Layout.T2;
            if (!isSpecial || isSync)
            {
                tags.Add(
                    new(
                        isPicoHarp || isSync ? input : input + 1,
                        Scaled(overflows + coarse, Unit) + (long)Math.Round(within * fine)
                    )
                );
                continue;
            }

            var added = Overflow(layout, input, coarse, within);
            overflows = Math.Min(overflows + added, long.MaxValue / 2);
            markers += added == 0 ? 1 : 0;
        }

        return markers;
    }

    // What a special record adds to the counter; 0 for a marker.
    private static long Overflow(Layout layout, int input, uint coarse, uint within) =>
        layout switch
        {
            Layout.PicoHarpT2 => (coarse & 15) == 0 ? 210_698_240 : 0,
            Layout.PicoHarpT3 => within == 0 ? 65_536 : 0,
            _ when input != 63 => 0,
            Layout.HydraHarpFirstT2 => 33_552_000,
            Layout.T2 => 33_554_432L * Math.Max(coarse, 1),
            Layout.HydraHarpFirstT3 => 1024,
            _ => 1024L * Math.Max(coarse, 1),
        };

    private Layout LayoutOf(long type) =>
        type switch
        {
            0x00010203 => Layout.PicoHarpT2,
            0x00010204 => Layout.HydraHarpFirstT2,
            0x01010204 or (>= 0x00010205 and <= 0x00010207) => Layout.T2,
            0x00010303 => Layout.PicoHarpT3,
            0x00010304 => Layout.HydraHarpFirstT3,
            0x01010304 or (>= 0x00010305 and <= 0x00010307) => Layout.T3,
            _ => throw Error($"its record type {type:X8} is not one that pppm reads: save the tags as text or .npy"),
        };

    private long Entry(Dictionary<string, long> header, string name)
    {
        if (!header.TryGetValue(name, out var value))
        {
            throw Error($"its header has no {name}: the file is damaged");
        }

        return value;
    }

    // In picoseconds. A whole number of them is stored as a nearby fraction of a second.
    private double Resolution(Dictionary<string, long> header, string name)
    {
        var picoseconds = 1e12 * BitConverter.Int64BitsToDouble(Entry(header, name));
        if (!(picoseconds is >= 1e-3 and <= 1e12))
        {
            throw Error($"its {name} is not a time from 1 fs to 1 s: the file is damaged");
        }

        return Math.Abs(picoseconds - Math.Round(picoseconds)) < 1e-12 * picoseconds
            ? Math.Round(picoseconds)
            : picoseconds;
    }

    private Dictionary<string, long> ReadHeader(Stream stream)
    {
        var entry = new byte[EntryBytes];
        if (
            stream.ReadAtLeast(entry.AsSpan(0, 16), 16, throwOnEndOfStream: false) < 16
            || !entry.AsSpan().StartsWith(Magic)
        )
        {
            throw Error("it does not begin as a PTU file does");
        }

        var header = new Dictionary<string, long>();
        for (
            var count = 0;
            count < MostEntries && stream.ReadAtLeast(entry, EntryBytes, throwOnEndOfStream: false) == EntryBytes;
            count++
        )
        {
            var name = Encoding.ASCII.GetString(entry, 0, 32).Split('\0')[0];
            var value = BinaryPrimitives.ReadInt64LittleEndian(entry.AsSpan(40));
            if (name == "Header_End")
            {
                return header;
            }

            if (BinaryPrimitives.ReadUInt16LittleEndian(entry.AsSpan(36)) != 0xFFFF)
            {
                header[name] = value;
            }
            else if (value >= 0 && value <= stream.Length - stream.Position)
            {
                stream.Position += value;
            }
            else
            {
                throw Error($"an entry of its header claims {value} bytes, more than the file has: it is damaged");
            }
        }

        throw Error("its header has no end: the file is cut off or damaged");
    }
}
