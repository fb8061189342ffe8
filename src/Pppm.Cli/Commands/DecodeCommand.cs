using Pppm.Cli.Options;
using Pppm.Cli.Reports;
using Pppm.Cli.Terminals;
using Pppm.Formats;
using Pppm.Formats.Tables;
using Pppm.Rates.Models;

namespace Pppm.Cli.Commands;

internal static class DecodeCommand
{
    private static readonly Flag Out = Flags.Out with { Help = "Where to write the decoded file." };

    public static CommandSpec Spec { get; } =
        new(
            "decode",
            "Detections to the file, which is written only if every frame is right. "
                + "Without a link description, an scppm stream to its transfer frames.",
            [
                "pppm decode detections.csv --link link.json --out copy.jpg",
                "pppm decode counts.csv --code scppm --modes 64 --code-rate 1/2 --out frames.bin",
            ],
            [Out, LinkFlags.Link, StreamDecoding.Order, .. ScppmFlags.All, Flags.Threads, LinkFlags.Format],
            Run
        )
        {
            Operands = [new("DETECTIONS", "The table of detections.")],
        };

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var path = arguments.Required(Out);
        var destination = new Destination(arguments, terminal, outTakesRows: false);
        PayloadFile.CheckOutputs(arguments, [Out], LinkFlags.Link);
        if (!arguments.Has(LinkFlags.Link) && ScppmFlags.IsStandard(arguments))
        {
            return StreamDecoding.Run(arguments, path, destination, terminal);
        }

        var file = LinkFile.Load(arguments.Required(LinkFlags.Link));
        ScppmFlags.RequireSame(arguments, file);
        arguments.Forbid($"is set by {file.Path}: leave out one of them", StreamDecoding.Order);
        var source = new TableSource(arguments.Operands[0], file, terminal.Note, terminal.Cancellation);
        using var table = new TableReader(source, DetectionTable.Kind);
        if (file.Link.Options.UsesTimes && !DetectionTable.HasTimes(table))
        {
            if (file.Link is { Options.Scppm: null, Link.IsNumberResolving: false })
            {
                terminal.Note(
                    $"{source.Path} has no click times, which this code counts on. If frames are lost, "
                        + "encode with --no-times."
                );
            }

            file = file with
            {
                Link = new(file.Link.Design, file.Link.Options with { UsesTimes = false }, file.Link.Profile),
            };
        }

        var detections = new DetectionTable(source, file.Link.Link, file.Codewords).Detections(table);
        var delivery = PayloadFile.Receive(
            path,
            file.Plan(),
            arguments.Threads,
            terminal,
            "decoding",
            (transfer, output) => transfer.Decode(detections, output)
        );
        destination.Write([delivery], LinkRows.DeliveryFields(), (writer, _) =>
            LinkRows.WriteLines(writer, [.. LinkRows.Lines(delivery)])
        );
        return PayloadFile.Conclude(delivery, path);
    }
}
