using System.Globalization;
using Pppm.Rates;
using Pppm.Simulation;
using static Pppm.Cli.Output.TextTable;

namespace Pppm.Cli.Output;

/// <summary>Simulation results as rows. The JSON form is also the format of shards and checkpoints.</summary>
internal static class SimulationRows
{
    public const int FormatVersion = 1;

    public static string ProgramVersion { get; } = typeof(Simulator).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>Beside the scheme's parameters and settings, all that decides which samples a run draws.</summary>
    public static IReadOnlyList<Field<SimulationResult>> RunParameters { get; } =
    [
        new("seed", row => row.Options.Seed),
        new("codewords_planned", row =>
            row.Options is { Codewords: null, Precision: not null } ? null : row.Options.CodewordLimit
        ),
        new("precision", row => row.Options.Precision),
        new("engine", row => row.Options.Engine.ToString().ToLowerInvariant()),
    ];

    public static Field<SimulationResult> Shard { get; } =
        new("shard", row => row.Options.Shard.Count > 1 ? row.Options.Shard.ToString() : null);

    public static IReadOnlyList<Field<SimulationResult>> Fields { get; } =
    [
        .. RateRows.FieldsOf<SimulationResult>(row => row.Design, row => IfAny(row, row.Rate)),
        new("rate_low", row => IfAny(row, row.RateLow)),
        new("rate_high", row => IfAny(row, row.RateHigh)),
        new("theory", row => row.Theory),
        new("lower_bound", row => row.IsLowerBound),
        new("codewords", row => row.Codewords),
        .. RunParameters,
        Shard,
        new("complete", row => row.IsComplete),
        new("outcomes", row => row.Outcomes),
        new("note", row => row.Design.Caveat),
        new("density_sum", row => Hex(row.Tally.Sum)),
        new("density_square_sum", row => Hex(row.Tally.SumOfSquares)),
        new("format_version", _ => FormatVersion),
        new("stream_version", _ => SimulationRun.StreamVersion),
        new("program_version", _ => ProgramVersion),
    ];

    public static void WriteTable(TextWriter writer, IReadOnlyList<SimulationResult> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        Write(
            writer,
            rows,
            [
                .. RateRows.ParameterColumns(rows, row => row.Design),
                new("bits/mode", row => Fixed(IfAny(row, row.Rate))),
                new("95% interval", row => row.Codewords > 0 ? $"[{Fixed(row.RateLow)}, {Fixed(row.RateHigh)}]" : null),
                new("theory", row => Fixed(row.Theory)),
                .. RateRows.MeritColumns<SimulationResult>(row => row.Design, row => IfAny(row, row.Rate)).Take(2),
                new("codewords", row => $"{row.Codewords}"),
                new("weights", row => RateRows.WeightsText(row.Design), AlignLeft: true),
                new("note", Note, AlignLeft: true),
            ]
        );
        var (first, shard) = (rows[0], Shard.Value(rows[0]) is { } part ? $", shard {part}" : "");
        var conditions =
            rows.Count == 1
                ? $"E = {Short(first.Design.Point.Energy)}, {RateRows.Conditions(first.Design.Point with { Modes = null, P = null })}, "
                : "";
        writer.WriteLine($"\n{conditions}seed {first.Options.Seed}{shard}, pppm {ProgramVersion}");
        if (rows.Count == 1 && first.Codewords > 0)
        {
            writer.WriteLine();
            WriteOutcomes(writer, first.Outcomes);
        }
    }

    public static void WriteOutcomes(TextWriter writer, IReadOnlyList<OutcomeCount> outcomes)
    {
        var sent = outcomes.AggregateBy(each => each.Pulses, 0L, (sum, each) => sum + each.Count).ToDictionary();
        Write(
            writer,
            outcomes,
            new("pulses", each => $"{each.Pulses}"),
            new("outcome", each => each.Outcome, AlignLeft: true),
            new("count", each => $"{each.Count}"),
            new("share", each => $"{(double)each.Count / sent[each.Pulses]:F6}")
        );
    }

    private static double? IfAny(SimulationResult row, double value) => row.Codewords > 0 ? value : null;

    // As text that no JSON reader or spreadsheet takes for a number and rounds.
    private static string Hex(Int128 value) => "0x" + value.ToString("x32", CultureInfo.InvariantCulture);

    private static string Note(SimulationResult row) =>
        string.Join(
            "; ",
            new[]
            {
                row.IsComplete ? null : "unfinished",
                row.IsLowerBound ? "lower bound" : null,
                row.IsComplete && row.RateHigh - row.RateLow > row.Options.Precision ? "precision not reached" : null,
                row.Design.Caveat,
            }.OfType<string>()
        );
}
