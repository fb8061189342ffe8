using System.Globalization;
using System.Text.Json;
using Pppm.Cli.Output;
using Pppm.Optics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Cli.Input;

/// <summary>Reads back the JSON that <c>simulate</c> writes, as a result, a shard or a checkpoint.</summary>
internal static class ResultFile
{
    private const long MaxBytes = 256L << 20;

    public static List<SimulationResult> Load(string path)
    {
        var text = TextFile.ReadAllText(path, MaxBytes);
        try
        {
            using var document = JsonDocument.Parse(text, new() { AllowDuplicateProperties = false });
            List<SimulationResult> rows =
                document.RootElement.ValueKind == JsonValueKind.Array
                    ?
                    [
                        .. document
                            .RootElement.EnumerateArray()
                            .Select((row, index) => Read(row, $"{path}, row {index + 1}")),
                    ]
                    : [];
            return rows.DistinctBy(row => (row.Options.Seed, row.Options.Shard)).Count() == 1
                ? rows
                : throw new InputException(
                    $"{path} does not hold the rows of one run: give the output of 'pppm simulate --format json'."
                );
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}, line {(error.LineNumber ?? 0) + 1}: this is not whole, valid JSON. Give the output of 'pppm simulate --format json'."
            );
        }
    }

    /// <summary>The shard in text such as 3/16, or null.</summary>
    public static Shard? ParseShard(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out var count)
        && index >= 0
        && index < count
        && count <= Shard.MaxCount
            ? new(index, count)
            : null;

    /// <summary>Each parameter in which two runs first differ, with both values. The shard is not compared.</summary>
    public static List<string> Differences(
        IReadOnlyList<SimulationResult> stored,
        IReadOnlyList<SimulationResult> other
    ) =>
        stored.Count != other.Count
            ? [$"it has {stored.Count} point(s), not {other.Count}"]
            : stored.Zip(other, Differences).FirstOrDefault(each => each.Count > 0) ?? [];

    private static List<string> Differences(SimulationResult stored, SimulationResult other) =>
        [
            .. RateRows
                .Parameters.Concat(RateRows.Settings)
                .Where(field => field.Name != "duty")
                .Select(field => field.Of<SimulationResult>(row => row.Design))
                .Concat(SimulationRows.RunParameters)
                .Select(field => (field.Name, Stored: field.Value(stored), Other: field.Value(other)))
                .Where(each =>
                    !AreSame(each.Stored, each.Other) && !(each.Name == "weights" && stored.Design.P is not null)
                )
                .Select(each =>
                    $"{each.Name.Replace("_planned", "", StringComparison.Ordinal).Replace('_', '-')} is {Show(each.Stored)}, not {Show(each.Other)}"
                ),
        ];

    // Optimised values and grid points may differ in their last bits between systems.
    private static bool AreSame(object? first, object? second) =>
        (first, second) switch
        {
            (double a, double b) => Math.Abs(a - b) <= 1e-11 * Math.Abs(a),
            (IReadOnlyList<double> a, IReadOnlyList<double> b) => a.Count == b.Count
                && a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-10),
            _ => Equals(first, second),
        };

    private static string Show(object? value) =>
        value switch
        {
            null => "unset",
            IReadOnlyList<double> list => string.Join(',', list.Select(item => TextTable.Short(item))),
            _ => $"{value}".ToLowerInvariant(),
        };

    private static SimulationResult Read(JsonElement element, string place)
    {
        var row = new Row(element);
        try
        {
            if (row["format_version"].GetInt32() is var format and not SimulationRows.FormatVersion)
            {
                throw new InputException(
                    $"format version {format} is not one that pppm {SimulationRows.ProgramVersion} reads: upgrade pppm."
                );
            }

            if (row["stream_version"].GetInt32() is var stream and not SimulationRun.StreamVersion)
            {
                throw new InputException(
                    $"random stream version {stream} is not one that pppm {SimulationRows.ProgramVersion} can join or continue: upgrade pppm."
                );
            }

            var (run, tally) = (new SimulationRun(Design(row), Options(row)), Tally(row));
            return tally.Codewords == row["codewords"].GetInt64() && run.CanHaveSent(tally.Codewords)
                ? run.Result(tally)
                : throw new InputException(
                    "the outcome counts, codewords and shard do not fit together: the file was changed."
                );
        }
        catch (InputException error)
        {
            throw new InputException($"{place}: {error.Message}");
        }
        catch (Exception error)
            when (error
                    is InvalidOperationException
                        or FormatException
                        or KeyNotFoundException
                        or OverflowException
                        or ArgumentException
            )
        {
            throw new InputException(
                $"{place}: \"{row.LastRead}\" is missing or damaged. Give the output of 'pppm simulate --format json', unchanged."
            );
        }
    }

    private static RateResult Design(Row row)
    {
        var scheme = SchemeCatalogue.Named(row.Text("scheme"));
        var weights = row.Optional("weights")?.EnumerateArray().Select(weight => weight.GetDouble()).ToArray();
        var point = new OperatingPoint(row["energy"].GetDouble())
        {
            Modes = row.Optional("modes")?.GetInt32(),
            Weights = scheme.Takes.HasFlag(Setting.Weights) ? weights : null,
            P = scheme.Takes.HasFlag(Setting.Weights) ? null : row.Optional("p")?.GetDouble(),
            Steps = row.Optional("steps")?.GetInt32(),
            Soft = row.Optional("soft")?.GetBoolean() ?? false,
            ConstantEnvelope = row.Optional("constant_envelope")?.GetBoolean() ?? false,
            Hardware = Imperfection.All.Aggregate(Hardware.Ideal, (hardware, each) =>
                each.With(hardware, row.Optional(each.Name.Replace('-', '_'))?.GetDouble())
            ),
        };
        scheme.RequireApplicable(point);

        // The stored figures stand, so that a merged result equals the unsharded one to the last digit.
        var design = Simulator.Plan(scheme, point);
        return design with
        {
            Weights = weights,
            Rate = row.Optional("theory")?.GetDouble() ?? design.Rate,
            Caveat = row.Optional("note")?.GetString(),
        };
    }

    private static RunOptions Options(Row row) =>
        new(row["seed"].GetUInt64())
        {
            Codewords = row.Optional("codewords_planned")?.GetInt64(),
            Precision = row.Optional("precision")?.GetDouble(),
            Engine = Enum.Parse<Engine>(row.Text("engine"), ignoreCase: true),
            Shard = row.Optional("shard")?.GetString() is { } shard
                ? ParseShard(shard) ?? throw new FormatException()
                : Shard.Whole,
        };

    private static Tally Tally(Row row)
    {
        Int128 Sum(string name) =>
            row.Text(name) is ['0', 'x', .. { Length: 32 } digits]
                ? Int128.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                : throw new FormatException();
        var outcomes = row["outcomes"]
            .EnumerateArray()
            .Select(each => new OutcomeCount(
                each.GetProperty("pulses").GetInt32(),
                each.GetProperty("outcome").GetString() ?? "",
                each.GetProperty("count").GetInt64()
            ))
            .ToList();
        return outcomes.All(each => each.Count is > 0 and <= RunOptions.MaxCodewords && each.Outcome.Length > 0)
            ? Simulation.Tally.Restore(outcomes, Sum("density_sum"), Sum("density_square_sum"))
            : throw new FormatException();
    }

    /// <summary>A JSON object that remembers which field was read last, for the message if that fails.</summary>
    private sealed class Row(JsonElement element)
    {
        public string LastRead { get; private set; } = "";

        public JsonElement this[string name] => element.GetProperty(LastRead = name);

        public JsonElement? Optional(string name) =>
            this[name] is { ValueKind: not JsonValueKind.Null } value ? value : null;

        public string Text(string name) => this[name].GetString() ?? throw new FormatException();
    }
}
