using System.Globalization;
using System.Text.Json;
using Pppm.Optics;
using Pppm.Rates;
using Pppm.Receivers;
using Pppm.Simulation;

namespace Pppm.Formats.Rows;

/// <summary>Turns one stored row back into the result that it was.</summary>
/// <param name="ownSchemes">The user's schemes, which the catalogue does not know.</param>
/// <param name="note">Hears of hardware that every release has written, and that the row lacks.</param>
internal sealed class ResultReader(IReadOnlyList<Scheme> ownSchemes, Action<string> note)
{
    /// <param name="element">The row.</param>
    /// <param name="place">Its file and number, for messages.</param>
    public SimulationResult Read(JsonElement element, string place)
    {
        var row = new JsonRow(element);
        try
        {
            return Read(row);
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
                $"{place}: \"{row.LastRead}\" is missing or damaged. Give the output of 'pppm simulate --format json', "
                    + "unchanged."
            );
        }
    }

    private static RunOptions ReadOptions(JsonRow row) =>
        new((ulong)row.Whole("seed"))
        {
            Codewords = (long?)row.OptionalWhole("codewords_planned"),
            Precision = row.Optional("precision")?.GetDouble(),
            Engine = Enum.Parse<Engine>(row.Text("engine"), ignoreCase: true),
            Shard = row.Optional("shard") is null
                ? Shard.Whole
                : Shard.Parse(row.Text("shard")) ?? throw new FormatException(),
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

    private SimulationResult Read(JsonRow row)
    {
        var format = (int)row.Whole("format_version");
        if (format != ResultFields.FormatVersion)
        {
            throw new InputException(Release.TooNew($"format version {format}") + ".");
        }

        var stream = (int)row.Whole("stream_version");
        if (stream is < 1 or > SimulationRun.StreamVersion)
        {
            throw new InputException(
                $"random stream version {stream} is not one that pppm {Release.Version} can join or continue: "
                    + "upgrade pppm."
            );
        }

        var run = new SimulationRun(ReadDesign(row, stream), ReadOptions(row));
        var tally = ReadTally(row);
        if (tally.Codewords != row.Whole("codewords") || !run.CanHaveSeen(tally))
        {
            throw new InputException(
                "the outcome counts, codewords and shard do not fit together: the file was changed."
            );
        }

        return run.Result(tally);
    }

    private RateResult ReadDesign(JsonRow row, int stream)
    {
        var name = row.Text("scheme");
        var scheme = ownSchemes.FirstOrDefault(own => own.Name == name) ?? SchemeCatalogue.Named(name);
        var weights = row.Optional("weights")?.EnumerateArray().Select(weight => weight.GetDouble()).ToArray();
        var hardware = ReadHardware(row);
        var point = new OperatingPoint(row["energy"].GetDouble())
        {
            Modes = scheme.Takes.HasFlag(Setting.Modes) ? (int?)row.OptionalWhole("modes") : null,
            Weights = scheme.Takes.HasFlag(Setting.Weights) ? weights : null,
            P = scheme.Takes.HasFlag(Setting.Weights) ? null : row.Optional("p")?.GetDouble(),
            Steps = (int?)row.OptionalWhole("steps"),
            Soft = row.Optional("soft")?.GetBoolean() ?? false,
            ConstantEnvelope = row.Optional("constant_envelope")?.GetBoolean() ?? false,
            NumberResolving = row.IfPresent("pnr")?.GetBoolean() ?? false,
            SlotSeconds = row.IfPresent("slot_s")?.GetDouble(),
            IsFirstModel = stream == 1 && hardware.Lags,
            Hardware = hardware,
        };
        scheme.RequireApplicable(point);

        // A row does not say whether its displacement was given or tuned, and it matters only where the two differ.
        var applied = row.IfPresent("applied_displacement")?.GetDouble();
        var isGiven = stream > 1 && applied != Simulator.Plan(scheme, point).AppliedDisplacement;
        point = point with { AppliedDisplacement = isGiven ? applied : null };

        // The stored figures stand, so that a merged result equals the unsharded one to the last digit.
        var design = Simulator.Plan(scheme, point);
        return design with
        {
            Weights = weights,
            Rate = row.Optional("theory")?.GetDouble() ?? design.Rate,
            Caveat = row.Optional("note")?.GetString(),
        };
    }

    // A release that did not know a part simulated it as ideal.
    private Hardware ReadHardware(JsonRow row)
    {
        var hardware = Hardware.Ideal;
        foreach (var imperfection in Imperfection.All)
        {
            if (row.Has(imperfection.Field))
            {
                hardware = imperfection.With(hardware, row.Optional(imperfection.Field)?.GetDouble());
            }
            else if (Imperfection.OfFirstFormat.Contains(imperfection))
            {
                note($"\"{imperfection.Field}\" is missing, so that part is taken as ideal");
            }
        }

        return hardware;
    }
}
