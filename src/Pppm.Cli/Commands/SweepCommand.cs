using Pppm.Cli.Options;
using Pppm.Cli.Plots;
using Pppm.Cli.Reports;
using Pppm.Cli.Terminals;
using Pppm.Formats.Rows;
using Pppm.Rates;

namespace Pppm.Cli.Commands;

internal static class SweepCommand
{
    public static CommandSpec Spec { get; } =
        new(
            "sweep",
            "Closed-form rates over a grid. "
                + "Numeric flags take lists A,B,C and log-spaced ranges A:B:COUNT (even with :lin).",
            [
                "pppm sweep --energy 1e-3:1:200 --modes 8,16 --out rates.csv",
                "pppm sweep --scheme pppm,dolinar --energy 0.05 --noise 1e-5:0.1:40 --plot noise.png",
            ],
            [
                .. Flags.Code,
                .. Flags.Hardware,
                Flags.Threads,
                .. Flags.Output,
                Flags.Plot,
                .. PlotFlags.Look,
                .. PlotFlags.View,
            ],
            Run
        );

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var grid = new Grid(arguments, SchemeCatalogue.Listed);
        var destination = new Destination(arguments, terminal);
        var rows = ClosedForms.Of(grid, terminal.Note, arguments.Threads, terminal.Cancellation);
        if (destination.PlotPath is not null)
        {
            var chart = new GridChart(grid, arguments);
            rows = [.. rows];
            destination.Plot(() => chart.Of(rows));
        }

        destination.Write(rows, RateFields.Fields, RateTable.Write);
        return ExitCode.Success;
    }
}
