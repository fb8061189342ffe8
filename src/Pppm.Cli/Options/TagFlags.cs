using System.Globalization;
using System.Text.RegularExpressions;
using Pppm.Formats.Tables;
using Pppm.Formats.Units;

namespace Pppm.Cli.Options;

/// <summary>The flags that say how time tags map to codewords and ports.</summary>
internal static partial class TagFlags
{
    public static readonly Flag Period = new(
        "period",
        "TIME",
        "Read the detections as time tags, with this time from one codeword to the next, such as 32ns."
    );
    public static readonly Flag Offset = new(
        "offset",
        "TIME",
        "The timestamp at which codeword 0 starts, such as 1500ps. Default 0."
    );
    public static readonly Flag Ports = new(
        "ports",
        "channels|slots",
        "Whether each port has a tagger channel, the default, or a time slot on one detector."
    );
    public static readonly Flag Channels = new(
        "channels",
        "LIST",
        "The detectors' channels in the order of their ports, such as 1..16 or 4,2,7,5. Default 0..N-1."
    );

    private enum PortKind
    {
        Channels,
        Slots,
    }

    public static IReadOnlyList<Flag> All { get; } = [Period, Offset, Ports, Channels];

    public static TagLayout Layout(Arguments arguments, int modes)
    {
        if (Picoseconds(arguments, Period) is not (>= 1 and { } given))
        {
            throw Period.Refusal(arguments.Required(Period), "at least 1ps");
        }

        var period = given;
        decimal? slot =
            arguments.Choice<PortKind>(Ports) == PortKind.Slots
                ? Picoseconds(arguments, Flags.Slot) ?? period / modes
                : null;
        if (slot < 1 || slot * modes > period * 1.000001m)
        {
            throw Period.Refusal(
                arguments.Required(Period),
                $"room for {modes} slots of {(slot < 1 ? "at least 1" : $"{slot:0.###}")} ps"
            );
        }

        var channels = arguments.Text(Channels) is { } list ? ParseChannels(list, slot is null ? modes : null) : null;
        return new(period, Picoseconds(arguments, Offset) ?? 0, slot, channels);
    }

    private static Dictionary<long, int> ParseChannels(string list, int? count)
    {
        const int Most = 1 << 20;
        var channels = new Dictionary<long, int>();
        var allowed = count is null
            ? "different channels, such as 1 or 1,2"
            : $"{count} different channels, one for each port, such as 1..{count}";
        foreach (var item in list.Split(','))
        {
            var ends = item.Split("..")
                .Select(end => int.TryParse(end, CultureInfo.InvariantCulture, out var channel) ? channel : (long?)null)
                .ToArray();
            if (!(ends is [{ } from, ..] and [.., { } to] and { Length: <= 2 } && from <= to))
            {
                throw Channels.Refusal(list, allowed);
            }

            var first = from;
            var last = to;
            for (var channel = first; channel <= last; channel++)
            {
                if (channels.Count == Most || !channels.TryAdd(channel, channels.Count))
                {
                    throw Channels.Refusal(list, allowed);
                }
            }
        }

        if (channels.Count != (count ?? channels.Count))
        {
            throw Channels.Refusal(list, allowed);
        }

        return channels;
    }

    // A tagger's clock can have more digits than a double holds, so a plain number keeps those that were typed.
    private static decimal? Picoseconds(Arguments arguments, Flag flag)
    {
        if (arguments.Text(flag) is not { } text)
        {
            return null;
        }

        var seconds = Quantity.Parse(text, QuantityKind.Time, flag.Name);
        if (Math.Abs(seconds) > 1e10)
        {
            throw flag.Refusal(text, "a time of at most 1e10 s");
        }

        return PlainTime().Match(text) is { Success: true } match
            ? decimal.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
                * (decimal)(1e12 * Quantity.Parse($"1{match.Groups[2].Value}", QuantityKind.Time))
            : (decimal)(1e12 * seconds);
    }

    [GeneratedRegex(@"^(-?[0-9]+\.?[0-9]*) *([a-zµ]+)$")]
    private static partial Regex PlainTime();
}
