using System.Text.Json;
using Pppm.Formats.Files;
using Pppm.Formats.Rows;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Formats;

/// <summary>The JSON that <c>pppm simulate</c> writes: a result, a shard or a checkpoint.</summary>
public static class ResultFile
{
    private const long MaxBytes = 256L << 20;
    private const int MostShardsNamed = 40;

    /// <summary>Reads the rows of one run.</summary>
    /// <param name="path">The file.</param>
    /// <param name="note">Hears of anything that had to be assumed.</param>
    /// <param name="ownSchemes">The schemes of one's own that the file names.</param>
    /// <exception cref="InputException">The file is missing or damaged, or from a later release.</exception>
    public static IReadOnlyList<SimulationResult> Load(
        string path,
        Action<string>? note = null,
        IEnumerable<Scheme>? ownSchemes = null
    )
    {
        using var document = Parse(path);
        var assumed = new HashSet<string>();
        var reader = new ResultReader([.. ownSchemes ?? []], text => assumed.Add(text));
        IEnumerable<JsonElement> elements =
            document.RootElement.ValueKind == JsonValueKind.Array ? document.RootElement.EnumerateArray() : [];
        var rows = elements.Select((row, index) => reader.Read(row, $"{path}, row {index + 1}")).ToList();
        if (!AreOneRun(rows))
        {
            throw new InputException(
                $"{path} does not hold the rows of one run: give the output of 'pppm simulate --format json'."
            );
        }

        if (rows.Any(row => row.Point.IsFirstModel))
        {
            assumed.Add(
                "it was simulated with the first model of dead time and feedback delay, so a new run will differ"
            );
        }

        foreach (var text in assumed)
        {
            note?.Invoke($"{path}: {text}.");
        }

        return rows;
    }

    /// <summary>Writes the rows of one run, finished or not. The file is replaced whole or not at all.</summary>
    /// <exception cref="InputException">There are no rows, or their seeds differ.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(string path, IEnumerable<SimulationResult> rows)
    {
        var all = rows.ToList();
        if (!AreOneRun(all))
        {
            throw new InputException(
                $"{path} would not hold the rows of one run: give at least one row, all with the same seed."
            );
        }

        AtomicFile.Write(path, stream => RowWriter.Json(stream, all, ResultFields.Fields));
    }

    /// <summary>Joins the files of a run's shards into exactly the result of the unsharded run.</summary>
    /// <param name="paths">One file for each shard, in any order.</param>
    /// <param name="note">Hears of anything that had to be assumed.</param>
    /// <param name="cancellation">Abandons the work.</param>
    /// <exception cref="InputException">
    /// A shard is damaged, repeated, unfinished, missing or from another run.
    /// </exception>
    public static IReadOnlyList<SimulationResult> Merge(
        IReadOnlyList<string> paths,
        Action<string>? note = null,
        CancellationToken cancellation = default
    )
    {
        if (paths is not [var firstPath, ..])
        {
            throw new InputException("There is nothing to merge: give at least one file.");
        }

        var first = Load(firstPath, note);
        var tallies = first.Select(_ => new Tally()).ToList();
        var sources = new Dictionary<int, string>();
        foreach (var path in paths)
        {
            cancellation.ThrowIfCancellationRequested();
            var rows = sources.Count == 0 ? first : Load(path, note);
            RequireSameRun(path, rows, firstPath, first);
            var shard = rows[0].Options.Shard;
            if (!sources.TryAdd(shard.Index, path))
            {
                throw new InputException(
                    $"{path} and {sources[shard.Index]} are both shard {shard}: give each shard once."
                );
            }

            if (shard.Count > 1 && rows.Any(row => !row.IsComplete))
            {
                throw new InputException($"{path} holds shard {shard} unfinished: run that shard to its end first.");
            }

            foreach (var (tally, row) in tallies.Zip(rows))
            {
                tally.Add(row.Tally);
            }
        }

        RequireAllShards(first[0].Options.Shard.Count, sources.Keys);
        return
        [
            .. first.Zip(tallies, (row, tally) =>
                new SimulationResult(row.Design, row.Options with { Shard = Shard.Whole }, tally, row.IsComplete)
            ),
        ];
    }

    private static bool AreOneRun(List<SimulationResult> rows) =>
        rows.DistinctBy(row => (row.Options.Seed, row.Options.Shard)).Count() == 1;

    private static JsonDocument Parse(string path)
    {
        try
        {
            return JsonDocument.Parse(TextFile.ReadAllText(path, MaxBytes), new() { AllowDuplicateProperties = false });
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}, line {(error.LineNumber ?? 0) + 1}: this is not whole, valid JSON. "
                    + "Give the output of 'pppm simulate --format json'."
            );
        }
    }

    private static void RequireSameRun(
        string path,
        IReadOnlyList<SimulationResult> rows,
        string firstPath,
        IReadOnlyList<SimulationResult> first
    )
    {
        var count = rows[0].Options.Shard.Count;
        var expected = first[0].Options.Shard.Count;
        var differences =
            count == expected
                ? ResultComparison.Differences(rows, first)
                : [$"it is one of {count} shard(s), not of {expected}"];
        if (differences.Count > 0)
        {
            throw new InputException(
                $"{path} is not from the same run as {firstPath}: {string.Join("; ", differences)}."
            );
        }
    }

    private static void RequireAllShards(int count, IEnumerable<int> given)
    {
        var missing = Enumerable.Range(0, count).Except(given).ToList();
        if (missing.Count > 0)
        {
            var named = string.Join(", ", missing.Take(MostShardsNamed).Select(index => new Shard(index, count)));
            var more = missing.Count > MostShardsNamed ? ", ..." : "";
            throw new InputException($"{missing.Count} of {count} shards missing: {named}{more}.");
        }
    }
}
