using System.Runtime.InteropServices;
using Pppm.Cli.Options;
using Pppm.Cli.Reports;
using Pppm.Cli.Terminals;
using Pppm.Coding.Timing;
using Pppm.Formats.Files;
using Pppm.Formats.Rows;
using Pppm.Formats.Tags;
using Pppm.Rates;

namespace Pppm.Cli.Commands;

internal static class TagsCommand
{
    private const int MostChannels = 1 << 16;

    private static readonly Flag Out = Flags.Out with
    {
        Help = "Also write the tags as channel,timestamp in picoseconds.",
    };

    public static CommandSpec Spec { get; } =
        new(
            "tags",
            "What a time tagger's file holds, channel by channel.",
            ["pppm tags run.ptu", "pppm tags run.bin --tag-format qutag --out tags.csv"],
            [Out, .. TagFlags.OfFile, LinkFlags.Format],
            Run
        )
        {
            Operands = [new("FILE", "The recording; for idq, one file for each channel.", Repeats: true)],
        };

    private static Field<ChannelRow>[] Fields { get; } =
    [
        new("channel", row => row.Channel),
        new("count", row => row.Count),
        new("rate_hz", row => row.Rate),
        new("first_ps", row => row.First),
        new("last_ps", row => row.Last),
        new("span_s", row => row.Span),
    ];

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var destination = new Destination(arguments, terminal, outTakesRows: false);
        PayloadFile.CheckOutputs(arguments, [Out]);
        var file = TagFlags.Open(arguments, arguments.Operands, terminal);
        var seen = new Dictionary<int, (long Count, long First, long Last)>();
        TimeTag Counted(TimeTag tag)
        {
            ref var channel = ref CollectionsMarshal.GetValueRefOrAddDefault(seen, tag.Channel, out var isKnown);
            channel = (channel.Count + 1, isKnown ? channel.First : tag.Picoseconds, tag.Picoseconds);
            if (seen.Count > MostChannels)
            {
                throw new InputException(
                    $"{arguments.Operands[0]} has over {MostChannels} channels: it is damaged, or in another format."
                );
            }

            return tag;
        }

        if (arguments.Text(Out) is { } path)
        {
            AtomicFile.Write(path, stream => TagFile.Write(stream, file.Select(Counted), () => file.Origin));
        }
        else
        {
            foreach (var tag in file)
            {
                Counted(tag);
            }
        }

        if (seen.Count == 0)
        {
            terminal.Note($"{arguments.Operands[0]} holds no tags.");
        }
        else if (!file.IsUnitKnown)
        {
            terminal.Note($"{arguments.Operands[0]} names no unit, so its times are read as picoseconds.");
        }

        // A channel's rate is over the whole recording, in which it may have been silent for a while.
        var seconds =
            seen.Count == 0 ? 0 : 1e-12 * (seen.Values.Max(each => each.Last) - seen.Values.Min(each => each.First));
        var rows = seen.OrderBy(each => each.Key)
            .Select(each => new ChannelRow(
                each.Key,
                each.Value.Count,
                seconds > 0 ? each.Value.Count / seconds : null,
                file.Origin + each.Value.First,
                file.Origin + each.Value.Last
            ));
        destination.Write(rows, Fields, WriteTable);
        return ExitCode.Success;
    }

    private static void WriteTable(TextWriter writer, IReadOnlyList<ChannelRow> rows) =>
        TextTable.Write(
            writer,
            rows,
            new("channel", row => $"{row.Channel}"),
            new("count", row => $"{row.Count}"),
            new("rate (Hz)", row => TextTable.Short(row.Rate)),
            new("first (ps)", row => $"{row.First}"),
            new("last (ps)", row => $"{row.Last}"),
            new("span (s)", row => TextTable.Short(row.Span))
        );

    private sealed record ChannelRow(int Channel, long Count, double? Rate, decimal First, decimal Last)
    {
        public double Span => 1e-12 * (double)(Last - First);
    }
}
