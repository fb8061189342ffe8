using Pppm.Cli.Options;
using Pppm.Cli.Reports;
using Pppm.Cli.Terminals;
using Pppm.Formats;
using Pppm.Formats.Rows;

namespace Pppm.Cli.Commands;

internal static class MergeCommand
{
    public static CommandSpec Spec { get; } =
        new(
            "merge",
            "Join the JSON results of shards into exactly the result of the unsharded run.",
            ["pppm merge shard-0.json shard-1.json --out result.json"],
            Flags.Output,
            Run
        )
        {
            Operands =
            [
                new("FILE", "The result of one shard, from simulate --shard I/COUNT --format json.", Repeats: true),
            ],
        };

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var destination = new Destination(arguments, terminal);
        var merged = ResultFile.Merge(arguments.Operands, terminal.Note, terminal.Cancellation);
        destination.Write(merged, ResultFields.Fields, SimulationRows.WriteTable);
        return ExitCode.Success;
    }
}
