using System.Globalization;
using System.Text.RegularExpressions;
using Pppm.Cli.Input;

namespace Pppm.Cli.Links.Tables;

/// <summary>How a time tagger's channels and timestamps map to codewords and ports. Times are in picoseconds.</summary>
/// <param name="Period">From one codeword to the next.</param>
/// <param name="Offset">The start of codeword 0.</param>
/// <param name="Slot">Where one detector sees the ports one after another, the length of each. Null where each has a channel.</param>
/// <param name="Channels">The detectors' channels, each with its place in their list. Null if they were not listed.</param>
internal sealed partial record TagLayout(
    decimal Period,
    decimal Offset,
    decimal? Slot,
    IReadOnlyDictionary<long, int>? Channels
)
{
    public static readonly Flag PeriodFlag = new(
        "period",
        "TIME",
        "Read the detections as time tags, with this time from one codeword to the next, such as 32ns."
    );
    public static readonly Flag OffsetFlag = new(
        "offset",
        "TIME",
        "The timestamp at which codeword 0 starts, such as 1500ps. Default 0."
    );
    public static readonly Flag PortsFlag = new(
        "ports",
        "channels|slots",
        "Whether each port has a tagger channel, the default, or a time slot on one detector."
    );
    public static readonly Flag ChannelsFlag = new(
        "channels",
        "LIST",
        "The detectors' channels in the order of their ports, such as 1..16 or 4,2,7,5. Default 0..N-1."
    );

    private enum Ports
    {
        Channels,
        Slots,
    }

    public static IReadOnlyList<Flag> All { get; } = [PeriodFlag, OffsetFlag, PortsFlag, ChannelsFlag];

    public static TagLayout From(Arguments arguments, int modes)
    {
        var period = Picoseconds(arguments, PeriodFlag) is >= 1 and { } given
            ? given
            : throw PeriodFlag.Refusal(arguments.Required(PeriodFlag), "at least 1ps");
        decimal? slot =
            arguments.Choice<Ports>(PortsFlag) == Ports.Slots
                ? Picoseconds(arguments, Flags.Slot) ?? period / modes
                : null;
        if (slot < 1 || slot * modes > period * 1.000001m)
        {
            throw PeriodFlag.Refusal(
                arguments.Required(PeriodFlag),
                $"room for {modes} slots of {(slot < 1 ? "at least 1" : $"{slot:0.###}")} ps"
            );
        }

        var channels = arguments.Text(ChannelsFlag) is { } list
            ? ParseChannels(list, slot is null ? modes : null)
            : null;
        return new(period, Picoseconds(arguments, OffsetFlag) ?? 0, slot, channels);
    }

    private static Dictionary<long, int> ParseChannels(string list, int? count)
    {
        const int Most = 1 << 20;
        var (channels, allowed) = (
            new Dictionary<long, int>(),
            count is null
                ? "different channels, such as 1 or 1,2"
                : $"{count} different channels, one for each port, such as 1..{count}"
        );
        foreach (var item in list.Split(','))
        {
            var ends = item.Split("..")
                .Select(end => int.TryParse(end, CultureInfo.InvariantCulture, out var channel) ? channel : (long?)null)
                .ToArray();
            var (first, last) =
                ends is [{ } from, ..] and [.., { } to] and { Length: <= 2 } && from <= to
                    ? (from, to)
                    : throw ChannelsFlag.Refusal(list, allowed);
            for (var channel = first; channel <= last; channel++)
            {
                if (channels.Count == Most || !channels.TryAdd(channel, channels.Count))
                {
                    throw ChannelsFlag.Refusal(list, allowed);
                }
            }
        }

        return channels.Count == (count ?? channels.Count) ? channels : throw ChannelsFlag.Refusal(list, allowed);
    }

    // A tagger's clock can have more digits than a double holds, so a plain number keeps those that were typed.
    private static decimal? Picoseconds(Arguments arguments, Flag flag)
    {
        if (arguments.Text(flag) is not { } text)
        {
            return null;
        }

        var seconds = Quantity.Parse(text, QuantityKind.Time, flag.Name);
        return Math.Abs(seconds) > 1e10 ? throw flag.Refusal(text, "a time of at most 1e10 s")
            : PlainTime().Match(text) is { Success: true } match
                ? decimal.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
                    * (decimal)(1e12 * Quantity.Parse($"1{match.Groups[2].Value}", QuantityKind.Time))
            : (decimal)(1e12 * seconds);
    }

    [GeneratedRegex(@"^(-?[0-9]+\.?[0-9]*) *([a-zµ]+)$")]
    private static partial Regex PlainTime();
}
