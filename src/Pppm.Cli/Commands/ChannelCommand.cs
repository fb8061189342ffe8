using Pppm.Cli.Options;
using Pppm.Cli.Reports;
using Pppm.Cli.Terminals;
using Pppm.Codes;
using Pppm.Coding;
using Pppm.Formats.Files;
using Pppm.Formats.Rows;
using Pppm.Formats.Tables;
using Pppm.Rates;

namespace Pppm.Cli.Commands;

internal static class ChannelCommand
{
    private static readonly Flag Out = Flags.Out with { Help = "Where to write the detections, as CSV." };

    public static CommandSpec Spec { get; } =
        new(
            "channel",
            "Symbols to detections, by photon-level simulation. "
                + "Flags may give other light or hardware than the link description states.",
            [
                "pppm channel symbols.csv --link link.json --out detections.csv --seed 1",
                "pppm channel symbols.csv --link link.json --out detections.csv --efficiency 75% --noise 2e-4",
            ],
            [Out, .. LinkFlags.Stated, Flags.Seed, LinkFlags.Format],
            Run
        )
        {
            Operands = [new("SYMBOLS", "The table of symbols.")],
        };

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var path = arguments.Required(Out);
        var seed = arguments.Seed;
        var destination = new Destination(arguments, terminal, outTakesRows: false);
        PayloadFile.CheckOutputs(arguments, [Out], LinkFlags.Link);
        var stated = StatedLink.From(arguments);

        // The prior bears only on how the loops are tuned, and on the state that the counters start in.
        var design = stated.Design([0, 1]);
        var link = design.RequiredLink;
        var symbols = SymbolTable.Read(
            new(arguments.Operands[0], stated.File, terminal.Note, terminal.Cancellation),
            stated.Scheme,
            link.Modes
        );
        var channel = SimulatedChannel.Factory(link, seed)();
        long codewords = 0;
        long clicks = 0;
        ProgressBar.Show(terminal, "simulating", report => AtomicFile.Write(path, stream => DetectionTable
                    .KindFor(link)
                    .Write(stream, stated.File, writer =>
                    {
                        var sent = new Codeword();
                        foreach (var (_, detection) in channel.Detect(0, symbols.Select(symbol => symbol.Into(sent))))
                        {
                            DetectionTable.WriteRows(writer, codewords++, detection, link.IsNumberResolving);
                            clicks += detection.Clicks.Length;
                            if (codewords % 4096 == 0 && stated.File is { } file)
                            {
                                report((double)codewords / file.Codewords);
                            }
                        }
                    })));

        destination.Write<RateResult>(
            [design with { Weights = null }],
            [
                .. RateFields.Parameters.Where(field => field.Name is not ("p" or "weights")),
                new("codewords", _ => codewords),
                new("clicks", _ => clicks),
                new("seed", _ => seed),
                .. RateFields.Settings.Where(field => field.Name is not ("duty" or "soft" or "pulses")),
            ],
            (writer, rows) =>
                LinkRows.WriteLines(
                    writer,
                    ("channel", LinkRows.Describe(rows[0])),
                    ("detected", $"{clicks} clicks in {codewords} codewords"),
                    ("seed", $"{seed}")
                )
        );
        return ExitCode.Success;
    }
}
