using Pppm.Cli.Options;
using Pppm.Cli.Plots;
using Pppm.Cli.Reports;
using Pppm.Cli.Terminals;
using Pppm.Formats;
using Pppm.Formats.Files;
using Pppm.Formats.Units;
using Pppm.Planning;
using Pppm.Planning.Scppm;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Cli.Commands;

internal static class BudgetCommand
{
    private const int MaxDistances = 1000;

    private static readonly Flag Distance = new(
        "distance",
        "LENGTH",
        "In place of the scenario's: a value, a list, or a range such as 0.5AU:3AU:20 or 100km:400km:16:lin."
    );
    private static readonly Flag Example = new(
        "example",
        "NAME",
        "Write out a commented scenario to start from: daytime, deep-space, fibre or lab-bench."
    );

    public static CommandSpec Spec { get; } =
        new(
            "budget",
            "From watts, apertures and kilometres to photons per mode and bits per second. "
                + "Simulates where there is no closed form.",
            [
                "pppm budget --example deep-space --out link.toml",
                "pppm budget link.toml",
                "pppm budget link.toml --distance 0.5AU:3AU:20 --plot reach.png",
            ],
            [
                Example,
                Distance,
                .. Flags.Code.Except([Flags.Energy]),
                Flags.Scenario,
                .. Flags.Imperfections,
                .. Flags.Run,
                .. Flags.Output,
                Flags.Plot,
                .. PlotFlags.Look,
            ],
            (arguments, terminal) =>
                arguments.Text(Example) is { } name ? WriteExample(name, arguments, terminal) : Run(arguments, terminal)
        )
        {
            Operands = [new("SCENARIO", "One scenario file, in TOML.", Optional: true)],
        };

    private static int WriteExample(string name, Arguments arguments, Terminal terminal)
    {
        arguments.Forbid(
            $"does not go with {Example}, which only writes a scenario: give that file to budget next",
            Spec.Flags.Except([Example, Flags.Out])
        );
        if (arguments.Operands is [var operand, ..])
        {
            throw new InputException(Example.Name, $"takes no scenario: to write {operand}, give --out {operand}.");
        }

        string text = ScenarioFile.ExampleText(name);
        if (arguments.Text(Flags.Out) is not { } path || Terminal.IsStandardOutput(path))
        {
            terminal.Print(writer => writer.Write(text));
            return ExitCode.Success;
        }

        // Users edit this file, and then recall the command that made it from their shell's history.
        if (
            !RealPath.IsDescriptor(path)
            && File.Exists(path)
            && new FileInfo(RealPath.Of(path)) is { Exists: true, Length: > 0 } old
            && (old.Length > 2 * text.Length || File.ReadAllText(path) != text)
        )
        {
            throw new InputException(
                Flags.Out.Name,
                $"{path} exists and differs from the example: give another name, or remove it first."
            );
        }

        AtomicFile.Write(path, stream => TextFile.Write(stream, writer => writer.Write(text)));
        return ExitCode.Success;
    }

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var document = Load(arguments);
        Scenario scenario = document.Scenario;
        LinkBudget[] links = Links(arguments, scenario);
        Grid grid = new Grid(arguments, SchemeCatalogue.Listed, document).RequireSingle(
            ". Only --distance takes a grid here; sweep and simulate take others with --scenario"
        );
        Destination destination = new(arguments, terminal);
        if (links.Length == 1)
        {
            arguments.Forbid(
                "needs several distances: give a range, such as --distance 0.5AU:3AU:20 or 100km:400km:16:lin",
                Flags.Plot
            );
        }

        RunOptions options = arguments.RunOptions;
        List<Case> cases = Answerable(grid, terminal);
        if (
            Flags.Run.Where(arguments.Has).ToList() is { Count: > 0 } idle
            && cases.All(each => each.Scheme.ClosedFormObstacle(each.Settings) is null)
            && !grid.First.Hardware.HasMemory
        )
        {
            terminal.Note(
                "Every rate here has a closed form, "
                    + $"so nothing is simulated and nothing depends on {string.Join(" or ", idle)}."
            );
        }

        if (
            links.Select(link => link.Path.Caveat(link.Wavelength)).FirstOrDefault(caveat => caveat is not null) is
            { } nearField
        )
        {
            terminal.Note(nearField);
        }

        List<BudgetRow> rows = ProgressBar.Show(terminal, "computing", report =>
        {
            List<BudgetRow> done = [];
            foreach (LinkBudget link in links)
            {
                ScppmChoice? standard = ScppmChoice.Fastest(link, grid.First, options, terminal.Cancellation);
                foreach (Case each in cases)
                {
                    terminal.Cancellation.ThrowIfCancellationRequested();
                    done.Add(
                        new(
                            link.Rate(each.Scheme, each.Settings, options, terminal.Cancellation),
                            standard,
                            options.Seed
                        )
                    );
                    report((double)done.Count / (links.Length * cases.Count));
                }
            }

            return done;
        });
        RateRows.NoteCountingGains(rows.Select(row => row.Design), terminal.Note);
        destination.Write(rows, BudgetRow.Fields, (writer, _) =>
            BudgetTable.Write(writer, scenario.Name, grid.First, rows)
        );
        destination.Plot(() => BudgetChart.Of(scenario.Name, grid.First, rows));
        return ExitCode.Success;
    }

    private static Pppm.Formats.Scenarios.ScenarioDocument Load(Arguments arguments)
    {
        string[] paths = [.. arguments.Operands.Append(arguments.Text(Flags.Scenario)).OfType<string>()];
        return paths switch
        {
            [] => throw new InputException(
                $"budget needs a scenario file. To start from an example: {Spec.Examples[0]}"
            ),
            [var path] => ScenarioFile.Open(path, arguments.Note),
            _ => throw new InputException($"budget takes one scenario, not both '{paths[0]}' and '{paths[1]}'."),
        };
    }

    private static LinkBudget[] Links(Arguments arguments, Scenario scenario)
    {
        if (arguments.Text(Distance) is not { } text)
        {
            return [scenario.Budget];
        }

        double[] distances = ValueList.Parse(Distance, text, Metres, evenFromZero: true);
        if (!(distances.Length <= MaxDistances))
        {
            throw Distance.Refusal(text, $"at most {MaxDistances} distances");
        }

        return [.. distances.Select(distance => scenario.Budget.At(distance).RequireRatable())];
    }

    private static double Metres(string text)
    {
        if (
            Quantity.Parse(text, QuantityKind.Length, Distance.Name)
            is not (var metres and >= 0 and <= OpticalPath.MaxDistance)
        )
        {
            throw Distance.Refusal(text, "a length from 0 to 1e20 m");
        }

        return metres;
    }

    /// <summary>
    /// The cases without the formulas that cannot describe this hardware. One that the user named is refused.
    /// </summary>
    private static List<Case> Answerable(Grid grid, Terminal terminal)
    {
        List<Case> blocked =
        [
            .. grid.Cases.Where(each =>
                !each.Scheme.CanBeSimulated && each.Scheme.ClosedFormObstacle(each.Settings) is not null
            ),
        ];
        foreach ((Scheme scheme, OperatingPoint settings) in blocked)
        {
            if (grid.AreNamed)
            {
                throw new InputException(
                    Flags.Scheme.Name,
                    $"{scheme} is a formula that does not cover {scheme.ClosedFormObstacle(settings)}: give pppm."
                );
            }

            terminal.Note($"{scheme} is left out: its formula does not cover this hardware.");
        }

        return [.. grid.Cases.Except(blocked)];
    }
}
