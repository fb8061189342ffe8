using Pppm.Cli.Input;
using Pppm.Cli.Output;
using Pppm.Cli.Plots;
using Pppm.Codes;
using Pppm.Optics;
using Pppm.Planning.Design;
using Pppm.Rates;

namespace Pppm.Cli.Commands;

internal static class DesignCommand
{
    private const int MaxEnergies = 1000,
        MaxSimulatedEnergies = 50;

    private static readonly Flag MaxModes = new(
        "max-modes",
        "N",
        "The most modes in a codeword. By default a scenario's modes, or 2^20."
    );
    private static readonly Flag MaxPeak = new(
        "max-peak-to-mean",
        "RATIO",
        "The transmitter's largest peak power over its mean. No limit by default."
    );
    private static readonly Flag MaxPulses = new(
        "max-pulses",
        "K",
        $"The most pulses in a codeword. Default {Prior.MostPulses}, or {DesignLimits.SimulatedPulses} where rates are simulated."
    );
    private static readonly Flag Tolerances = new(
        "tolerances",
        null,
        "For each imperfection alone, find the value at which the winner stops beating dolinar."
    );
    private static readonly Flag Network = new(
        "netlist",
        "FILE",
        $"Write the winner's network as .csv, or as an .svg diagram for up to {Netlist.MaxDrawnModes} modes."
    );

    public static CommandSpec Spec { get; } =
        new(
            "design",
            "The best schemes and parameters within the limits, best first. Over a range of energies, the one device that loses least.",
            [
                "pppm design --energy 0.1 --max-modes 64 --max-peak-to-mean 2",
                "pppm design --energy 0.02:0.15:30 --max-peak-to-mean 2 --plot range.png",
                "pppm design --energy 0.05 --max-modes 32 --max-peak-to-mean 2 --tolerances",
            ],
            [
                Flags.Scheme,
                Flags.Energy,
                MaxModes,
                MaxPeak,
                MaxPulses,
                Flags.Steps,
                Flags.Soft,
                .. Flags.Hardware,
                Tolerances,
                Network,
                .. Flags.Run,
                .. Flags.Output,
                Flags.Plot,
            ],
            Run
        );

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var buildable = SchemeCatalogue
            .All.Where(scheme => scheme.Role is SchemeRole.PhotonCounting or SchemeRole.Coherent)
            .ToList();
        var grid = new Grid(arguments, buildable).RequireSingle("", GridAxis.Energy);
        var limits = new DesignLimits
        {
            MaxModes = (int?)arguments.Whole(MaxModes, 1, HadamardNetwork.MaxModes)
                ?? grid.First.Modes
                ?? HadamardNetwork.MaxModes,
            MaxPeakToMean = arguments.Number(MaxPeak),
            MaxPulses = (int?)arguments.Whole(MaxPulses, 1, Prior.MostPulses),
        };
        var brief = new DesignBrief(
            grid.First with
            {
                Modes = null,
            },
            limits,
            Candidate.Within(grid.Schemes, grid.First, limits, everyDoubling: grid.Energies.Length == 1)
        );
        RequireCandidates(grid, brief, buildable, terminal);
        var netlist = arguments.Text(Network) is { } path ? new Netlist(path, arguments) : null;
        var destination = new Destination(arguments, terminal);
        var appraiser = new Appraiser(arguments.RunOptions, terminal.Cancellation);
        if (
            !arguments.Has(Tolerances)
            && brief.Candidates.All(candidate => candidate.HasClosedForm)
            && Flags.Run.Except([Flags.Threads]).FirstOrDefault(arguments.Has) is { } idle
        )
        {
            terminal.Note($"Every candidate has a closed form, so nothing is simulated and {idle} changes nothing.");
        }

        if (grid.Energies.Length > 1)
        {
            arguments.Forbid("needs one energy, not a range", Tolerances);
            DesignForRange([.. grid.Energies.Order()], brief, appraiser, netlist, destination, terminal);
            return ExitCode.Success;
        }

        var ranked = ProgressBar.Show(terminal, "ranking", report =>
            DesignSearch.Rank(brief.Candidates, appraiser, report)
        );
        netlist?.Write([.. ranked.Select(each => each.Design)], terminal);
        destination.Plot(() => DesignChart.AgainstPeak(ranked, brief));
        if (arguments.Has(Tolerances))
        {
            WriteTolerances(ranked, brief, appraiser, arguments.Seed, destination, terminal);
        }
        else
        {
            destination.Write(ranked, DesignRows.Fields, (writer, _) => DesignRows.WriteTable(writer, ranked, brief));
        }

        return ExitCode.Success;
    }

    private static void RequireCandidates(Grid grid, DesignBrief brief, List<Scheme> buildable, Terminal terminal)
    {
        var missing = grid.Schemes.Except(brief.Candidates.Select(candidate => candidate.Scheme)).ToList();
        if (missing.Except(buildable).FirstOrDefault() is { } formula)
        {
            throw new InputException(
                "scheme",
                $"{formula} is a limit or a bound, not something to build: give any of {string.Join(", ", buildable)}."
            );
        }

        var unmodelled = brief.Limits.MaxPeakToMean is null
            ? missing.Where(scheme => scheme.Role == SchemeRole.Coherent).ToList()
            : [];
        var reason =
            unmodelled.Count > 0
                ? $"{string.Join(" and ", unmodelled)}: no model with noise or phase noise"
                : $"{string.Join(", ", missing)}: not within the limits";
        if (brief.Candidates.Count == 0)
        {
            throw new InputException($"Nothing is left to rank ({reason}): name other schemes, or ease the limits.");
        }

        if (unmodelled.Count > 0 || (grid.AreNamed && missing.Count > 0))
        {
            terminal.Note($"Left out {reason}.");
        }
    }

    private static void DesignForRange(
        double[] energies,
        DesignBrief brief,
        Appraiser appraiser,
        Netlist? netlist,
        Destination destination,
        Terminal terminal
    )
    {
        var most = brief.Candidates.All(candidate => candidate.HasClosedForm) ? MaxEnergies : MaxSimulatedEnergies;
        if (energies[0] == 0 || energies.Length > most)
        {
            throw new InputException(
                "energy",
                $"has {energies.Length} values from {TextTable.Short(energies[0])}: give up to {most}{(most == MaxEnergies ? "" : " where rates are simulated")}, all above 0."
            );
        }

        var range = ProgressBar.Show(terminal, "ranking", report =>
            RangeSearch.Search(brief.Candidates, energies, appraiser, report)
        );
        netlist?.Write([.. range.Devices.Select(device => device.Largest)], terminal);
        destination.Plot(() => DesignChart.AcrossRange(range, brief));
        destination.Write(range.Devices, DeviceRows.Fields, (writer, _) => DeviceRows.WriteTable(writer, range, brief));
    }

    private static void WriteTolerances(
        List<RankedDesign> ranked,
        DesignBrief brief,
        Appraiser appraiser,
        ulong seed,
        Destination destination,
        Terminal terminal
    )
    {
        var winner = ranked.FirstOrDefault(each => each.Design.Link is not null)
            ?? throw new InputException(Tolerances.Name, "needs a photon-counting scheme among the candidates.");
        var rival = ToleranceSearch.RivalRate(brief.Point, appraiser);
        List<ToleranceRow> rows = [];
        if (Ranking.Exceeds(winner.Estimate.Rate, rival))
        {
            rows = ProgressBar.Show(terminal, "finding tolerances", report => Imperfection
                    .All.Select(
                        (imperfection, index) =>
                        {
                            report((double)index / Imperfection.All.Count);
                            return new ToleranceRow(
                                winner,
                                ToleranceSearch.Of(winner, brief.Point, imperfection, appraiser),
                                seed
                            );
                        }
                    )
                    .ToList());
        }
        else
        {
            terminal.Note(
                $"No tolerances: here no photon-counting candidate is shown to beat dolinar's {TextTable.Fixed(rival.Value)} bits per mode."
            );
        }

        destination.Write(rows, ToleranceRow.Fields, (writer, _) =>
        {
            DesignRows.WriteTable(writer, ranked, brief);
            ToleranceRow.WriteTable(writer, rows);
        });
    }
}
