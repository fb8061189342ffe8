using Pppm.Cli.Commands;
using Pppm.Cli.Options;
using Pppm.Cli.Plots;
using Pppm.Cli.Reports;
using Pppm.Formats.Rows;
using Pppm.Rates;

namespace Pppm.Cli.Explorer.Routes;

/// <summary>
/// <c>pppm rate</c> and <c>pppm sweep</c>. A scheme with no closed form for the hardware is left out, by name.
/// </summary>
internal static class RateRoutes
{
    public static Route Rate { get; } =
        new("/api/rate", Query.LinkFlags, [Reply.JsonFormat, Reply.CsvFormat], job =>
            Answer(job, RateCommand.Spec.Name)
        );

    public static Route Sweep { get; } =
        new("/api/sweep", Query.LinkFlags, [Reply.JsonFormat, Reply.CsvFormat, Reply.SvgFormat], job =>
            Answer(job, SweepCommand.Spec.Name, GridAxis.Energy)
        );

    private static void Answer(Job job, string command, params GridAxis[] swept)
    {
        var asked = WorkLimits.GridOf(job.Query, swept);
        if (job.Query.Format != Reply.JsonFormat)
        {
            Download(job, asked);
            return;
        }

        var leftOut = asked
            .Cases.Select(each => (each.Scheme, Obstacle: each.Scheme.ClosedFormObstacle(each.Settings)))
            .Where(each => each.Obstacle is not null)
            .ToList();
        var kept = asked.Schemes.Except(leftOut.Select(each => each.Scheme)).ToList();

        // The command line refuses a flag that applies to none of its schemes.
        var idle = Query.LinkFlags.Where(flag => job.Query.Arguments.Has(flag) && Grid.IsIdle(flag, kept)).ToList();
        var query = leftOut.Count == 0 ? job.Query : job.Query.With(Flags.Scheme, string.Join(',', kept)).Without(idle);
        var rows = kept.Count == 0 ? [] : Compute(job, leftOut.Count == 0 ? asked : WorkLimits.GridOf(query, swept));
        job.Reply.Json(
            new
            {
                Command = kept.Count == 0 ? null : query.CommandLine(command),
                Rows = Reply.Rows(rows, RateFields.Fields),
                Winners = rows.GroupBy(row => row.Point.Energy)
                    .Select(at => new
                    {
                        Energy = at.Key,
                        Schemes = RateTable.Winners(at).Select(row => row.Scheme.Name),
                    }),
                LeftOut = leftOut.Select(each => new { Scheme = each.Scheme.Name, each.Obstacle }),
                UnusedFlags = idle.Select(flag => flag.Name),
            }
        );
    }

    // A file has no room to say what it leaves out, so there a scheme with no closed form is an error.
    private static void Download(Job job, Grid grid)
    {
        var rows = Compute(job, grid);
        if (job.Query.Format == Reply.CsvFormat)
        {
            job.Reply.Csv(rows, RateFields.Fields);
        }
        else
        {
            job.Reply.Svg(new GridChart(grid).Of(rows));
        }
    }

    // Notes are about schemes that were not named, and here all are.
    private static List<RateResult> Compute(Job job, Grid grid) =>
        [.. ClosedForms.Of(grid, _ => { }, job.Threads, job.Cancellation)];
}
