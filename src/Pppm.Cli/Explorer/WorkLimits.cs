using Pppm.Cli.Options;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Cli.Explorer;

/// <summary>
/// How much one request may ask for. Work stops between rows and between blocks of codewords, so the limits on size
/// keep each of those short, and the limits on time do the rest.
/// </summary>
/// <param name="Threads">The threads of one job.</param>
internal sealed record WorkLimits(int Threads)
{
    private const int MaxRows = 4000;
    private const int MaxPulses = 16;
    private const int MaxPulseSteps = 1024;
    private const int MaxClicks = 200;
    private const long MaxCodewords = 10_000_000_000;

    /// <summary>The jobs that run at once. Others wait, within their time.</summary>
    public int Jobs { get; init; } = 8;

    public TimeSpan Time { get; init; } = TimeSpan.FromSeconds(20);

    public TimeSpan SimulationTime { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>The grid of a query, in which only the given axes may have several values.</summary>
    public static Grid GridOf(Query query, params GridAxis[] swept)
    {
        _ = query.Arguments.Required(Flags.Scheme);

        // Before parsing, since ranges and lists can make millions of cases.
        if (
            GridAxis
                .All.Prepend(GridAxis.Energy)
                .Except(swept)
                .FirstOrDefault(axis => query.Arguments.Text(axis.Flag).AsSpan().ContainsAny(':', ',')) is
            { } several
        )
        {
            throw several.Flag.Refusal(
                query.Arguments.Required(several.Flag),
                "one value, written with a decimal point"
            );
        }

        var grid = new Grid(query.Arguments, []);
        if (grid.Energies.Length * grid.Cases.Count > MaxRows)
        {
            throw new InputException(
                Flags.Energy.Name,
                $"has {grid.Energies.Length} points for {grid.Cases.Count} scheme(s): "
                    + $"the explorer computes at most {MaxRows} rows, the command line more."
            );
        }

        AtMost(Flags.Pulses, grid.First.Pulses, MaxPulses);
        AtMost(Flags.Steps, grid.First.Steps, MaxPulseSteps / (grid.First.Pulses ?? 2));
        return grid;
    }

    /// <summary>The one link of a query, with its open parameters chosen as <c>simulate</c> does.</summary>
    public static RateResult DesignOf(Query query)
    {
        var grid = GridOf(query);
        if (grid.Cases is not [var only])
        {
            throw Flags.Scheme.Refusal(string.Join(',', grid.Schemes), "one scheme");
        }

        var design = Simulator.Plan(only.Scheme, only.At(grid.Energies[0]));
        AtMost(Flags.Codewords, query.Arguments.RunOptions.Codewords, MaxCodewords);
        if (
            design.Link is { } link
            && (Signal: link.Photons, Noise: link.Modes * link.Hardware.Noise) is var photons
            && photons.Signal + photons.Noise > MaxClicks
        )
        {
            throw new InputException(
                photons.Signal >= photons.Noise ? Flags.Energy.Name : Imperfection.Noise.Name,
                $"gives {Require.Text(Math.Ceiling(photons.Signal + photons.Noise))} signal and noise photons a "
                    + $"codeword with N = {link.Modes}: the explorer simulates up to {MaxClicks}, "
                    + "the command line more."
            );
        }

        return design;
    }

    private static void AtMost(Flag flag, long? value, long limit)
    {
        if (value > limit)
        {
            throw Require.Refusal(flag.Name, value.Value, $"at most {limit} in the explorer, or use the command line");
        }
    }
}
