using System.Globalization;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Formats.Rows;

/// <summary>The stored rows of <c>simulate</c>.</summary>
/// <param name="ownSchemes">The user's schemes, which the catalogue does not know.</param>
internal sealed class SimulationFormat(params IReadOnlyList<Scheme> ownSchemes) : RunFormat<SimulationResult>(Name)
{
    public const string Name = "simulate";

    private static readonly Field<SimulationResult>[] Parameters =
    [
        .. RateFields
            .Parameters.Concat(RateFields.Settings)
            .Where(field => field.Name is not ("duty" or "sign_prior"))
            .Select(field => field.Of<SimulationResult>(row => row.Design)),
        .. ResultFields.RunParameters,
        ResultFields.StreamVersion,
    ];

    public override IReadOnlyList<Field<SimulationResult>> Fields => ResultFields.Fields;

    public override (ulong Seed, Shard Shard) RunOf(SimulationResult row) => (row.Options.Seed, row.Options.Shard);

    public override bool IsComplete(SimulationResult row) => row.IsComplete;

    public override string? Obsolescence(SimulationResult row) =>
        row.Point.IsFirstModel ? SimulationRun.FirstModelRefusal : null;

    protected override SimulationResult Read(JsonRow row, Action<string> assume)
    {
        RequireVersion(row, ResultFields.FormatVersion);
        var run = new SimulationRun(ReadDesign(row, assume), ReadOptions(row));
        var tally = ReadTally(row);
        if (tally.Codewords != row.Whole("codewords") || !run.CanHaveSeen(tally))
        {
            throw new InputException(
                "the outcome counts, codewords and shard do not fit together: the file was changed."
            );
        }

        return run.Result(tally);
    }

    protected override List<string> Differences(SimulationResult stored, SimulationResult other) =>
        stored.Point.IsFirstModel == other.Point.IsFirstModel
            ? FieldComparison.Differences(Parameters, stored, other)
            : [$"one of the two {SimulationRun.FirstModelRefusal}"];

    protected override SimulationResult Join(SimulationResult? sum, SimulationResult part)
    {
        var tally = sum?.Tally ?? new();
        tally.Add(part.Tally);
        return new((sum ?? part).Design, part.Options with { Shard = Shard.Whole }, tally, part.IsComplete);
    }

    private static RunOptions ReadOptions(JsonRow row) =>
        new((ulong)row.Whole("seed"))
        {
            Codewords = (long?)row.OptionalWhole("codewords_planned"),
            Precision = row.Optional("precision")?.GetDouble(),
            Engine = Enum.Parse<Engine>(row.Text("engine"), ignoreCase: true),
            Shard = ReadShard(row),
            KeepsFirstStream = row.Whole("stream_version") == 1,
        };

    private static Tally ReadTally(JsonRow row)
    {
        var outcomes = row["outcomes"].EnumerateArray().Select(each => ReadOutcome(new(each))).ToList();
        var batches = row.IfPresent("batches") is { } count ? (long?)JsonRow.Whole(count) : null;
        return Tally.Restore(outcomes, ReadSum(row, "density_sum"), ReadSum(row, "density_square_sum"), batches ?? 0);
    }

    private static OutcomeCount ReadOutcome(JsonRow row)
    {
        var outcome = new OutcomeCount((int)row.Whole("pulses"), row.Text("outcome"), (long)row.Whole("count"));
        if (outcome is not { Count: > 0 and <= RunOptions.MaxCodewords, Outcome.Length: > 0 })
        {
            throw new FormatException();
        }

        return outcome;
    }

    private static Int128 ReadSum(JsonRow row, string name)
    {
        if (row.Text(name) is not ['0', 'x', .. { Length: 32 } digits])
        {
            throw new FormatException();
        }

        return Int128.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
    }

    private RateResult ReadDesign(JsonRow row, Action<string> assume)
    {
        var isFirstStream = ReadStreamVersion(row, RandomStream.LatestVersion) == 1;
        var soft = row.Optional("soft")?.GetBoolean() ?? false;
        var design = DesignReader.Read(row, row["energy"].GetDouble(), soft, isFirstStream, ownSchemes, assume);
        if (design.Point.IsFirstModel)
        {
            assume("it was simulated with the first model of dead time and feedback delay, so a new run will differ");
        }

        // The stored figures stand, so that a merged result equals the unsharded one to the last digit.
        return design with
        {
            Rate = row.Optional("theory")?.GetDouble() ?? design.Rate,
            Caveat = row.Optional("note")?.GetString(),
        };
    }
}
