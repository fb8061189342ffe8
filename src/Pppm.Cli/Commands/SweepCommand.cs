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
        var job = new RowJob(destination, terminal);
        if (destination is { PlotPath: null, Format: not OutputFormat.Table })
        {
            job.Stream(rows, RateFields.Fields, arguments.Threads);
            return job.Status;
        }

        var chart = destination.PlotPath is null ? null : new GridChart(grid, arguments);
        var finished = job.Finished(rows).ToList();
        if (chart is not null)
        {
            job.Plot(() => chart.Of(finished));
        }

        job.Write(finished, RateFields.Fields, RateTable.Write);
        return job.Status;
    }
}
