using Pppm.Cli.Input;
using Pppm.Cli.Output;
using Pppm.Simulation;

namespace Pppm.Cli.Commands;

internal static class MergeCommand
{
    private const int MostNamed = 40;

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
        var (firstPath, first) = (arguments.Operands[0], ResultFile.Load(arguments.Operands[0]));
        var count = first[0].Options.Shard.Count;
        var (tallies, sources) = (first.Select(_ => new Tally()).ToList(), new Dictionary<int, string>());
        foreach (var path in arguments.Operands)
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            var rows = sources.Count == 0 ? first : ResultFile.Load(path);
            var shard = rows[0].Options.Shard;
            var differences =
                shard.Count != count
                    ? [$"it is one of {shard.Count} shard(s), not of {count}"]
                    : ResultFile.Differences(rows, first);
            if (differences.Count > 0)
            {
                throw new InputException(
                    $"{path} is not from the same run as {firstPath}: {string.Join("; ", differences)}."
                );
            }

            if (!sources.TryAdd(shard.Index, path))
            {
                throw new InputException(
                    $"{path} and {sources[shard.Index]} are both shard {shard}: give each shard once."
                );
            }

            if (count > 1 && rows.Any(row => !row.IsComplete))
            {
                throw new InputException($"{path} holds shard {shard} unfinished: run that shard to its end first.");
            }

            tallies.Zip(rows).ToList().ForEach(pair => pair.First.Add(pair.Second.Tally));
        }

        if (Enumerable.Range(0, count).Except(sources.Keys).ToList() is { Count: > 0 } missing)
        {
            var named =
                string.Join(", ", missing.Take(MostNamed).Select(index => new Shard(index, count)))
                + (missing.Count > MostNamed ? ", ..." : "");
            throw new InputException($"{missing.Count} of {count} shards missing: {named}.");
        }

        var merged = first.Zip(tallies, (row, tally) =>
            new SimulationResult(row.Design, row.Options with { Shard = Shard.Whole }, tally, row.IsComplete)
        );
        destination.Write(merged, SimulationRows.Fields, SimulationRows.WriteTable);
        return ExitCode.Success;
    }
}
