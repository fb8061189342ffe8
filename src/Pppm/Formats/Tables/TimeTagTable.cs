using Pppm.Rates;
using Pppm.Rates.Models;
using Pppm.Receivers;

namespace Pppm.Formats.Tables;

/// <summary>
/// A time tagger's raw table. Tags that are no port's first click in a codeword are left out, and the user is told how
/// many.
/// </summary>
internal sealed class TimeTagTable(TableSource source, Link link, long codewords, TagLayout layout)
    : Recording(source, Kind, link, codewords)
{
    private const int Channel = 0;
    private const int Timestamp = 1;

    // So many tags on one channel cannot come from a detector on each port.
    private const int TellingRun = 40;

    private readonly SortedDictionary<string, long> _leftOut = new(StringComparer.Ordinal);

    public static TableKind Kind { get; } =
        new(
            "tags",
            new("channel", false, "ch", "chan", "channels", "channelnumber", "detector"),
            new(
                "timestamp",
                false,
                "timestamps",
                "timestampps",
                "timestampinps",
                "time",
                "timeps",
                "timetag",
                "timetagps",
                "tag",
                "tps"
            )
        )
        {
            HeaderIsOptional = true,
        };

    protected override IEnumerable<RecordedClick> Clicks(TableReader table)
    {
        var tags = 0L;
        var firstChannel = 0L;
        var isOneChannel = true;
        var latest = decimal.MinValue;
        while (table.Next())
        {
            if (!(table.Exact(Channel) is var number && decimal.IsInteger(number) && Math.Abs(number) <= int.MaxValue))
            {
                throw table.Refusal(Channel, "a whole number");
            }

            var channel = (long)number;
            var since = table.Exact(Timestamp) - layout.Offset;
            if (layout.Channels?.ContainsKey(channel) == false)
            {
                LeaveOut("on channels that --channels does not list");
                continue;
            }

            firstChannel = tags++ == 0 ? channel : firstChannel;
            isOneChannel &= channel == firstChannel;
            var codeword = Math.Floor(since / layout.Period);
            var port = Port(table, channel, since % layout.Period, isOneChannel);
            RequireOrder(latest, codeword, table);
            latest = codeword;
            if (since < 0 || codeword >= Codewords || port >= Link.Modes)
            {
                LeaveOut(
                    since < 0 ? "before codeword 0"
                    : codeword >= Codewords ? "after the last codeword"
                    : "after the last slot of their codeword"
                );
                continue;
            }

            yield return new((long)codeword, new((int)port, 0, 0));
        }

        if (layout.Slot is null && isOneChannel && tags >= TellingRun)
        {
            throw table.Error(
                $"all {tags} tags are on channel {firstChannel}: if one detector sees the ports as time slots, "
                    + "give --ports slots"
            );
        }

        foreach (var (reason, count) in _leftOut)
        {
            Source.Note($"{Source.Path}: {count} tag(s) {reason} are left out.");
        }

        if (latest >= Codewords)
        {
            yield return new(Codewords, default);
        }
    }

    protected override void Add(RecordedClick click, Detection detection, TableReader table)
    {
        if (Link.IsNumberResolving || !detection.HasClickOn(click.Click.Port))
        {
            detection.Merge(click.Click, Link.IsNumberResolving);
        }
        else
        {
            LeaveOut("that repeat a port within a codeword");
        }
    }

    private decimal Port(TableReader table, long channel, decimal within, bool isOneChannel)
    {
        if (layout.Slot is { } slot)
        {
            if (!isOneChannel && layout.Channels is null)
            {
                throw table.Error($"channel {channel} is a second channel: name the detector's with --channels");
            }

            return Math.Floor(within / slot);
        }

        if (layout.Channels is null && (channel < 0 || channel >= Link.Modes))
        {
            throw table.Refusal(
                Channel,
                $"a port from 0 to {Link.Modes - 1}, or list the ports' channels, such as --channels 1..{Link.Modes}"
            );
        }

        return layout.Channels?[channel] ?? channel;
    }

    private void LeaveOut(string reason) => _leftOut[reason] = _leftOut.GetValueOrDefault(reason) + 1;
}
