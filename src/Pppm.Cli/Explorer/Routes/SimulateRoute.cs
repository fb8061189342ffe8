using Pppm.Cli.Commands;
using Pppm.Cli.Options;
using Pppm.Formats.Rows;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Cli.Explorer.Routes;

/// <summary>
/// <c>pppm simulate</c> at one point, as a stream of results so far, each with the command that repeats it.
/// </summary>
internal sealed class SimulateRoute
{
    private const int RunsKept = 8;

    // So that a download need not repeat the run that was just watched.
    private readonly List<(string Link, Convergence Run)> _recent = [];

    public Route Route =>
        new(
            "/api/simulate",
            [.. Query.LinkFlags, Flags.Seed, Flags.Codewords],
            [Reply.JsonFormat, Reply.CsvFormat, Reply.SvgFormat],
            Answer
        )
        {
            IsLong = true,
        };

    private static string LinkOf(Query query) => query.Without(Flags.Codewords).CommandLine(SimulateCommand.Spec.Name);

    private void Answer(Job job)
    {
        var query = job.Query.Seeded();
        var design = WorkLimits.DesignOf(query);
        var options = query.Arguments.RunOptions with { Threads = job.Threads };
        if (query.Format == Reply.JsonFormat)
        {
            Start(query, design, options)
                .Run(
                    result =>
                        job.Reply.JsonLine(
                            new
                            {
                                Command = query
                                    .With(Flags.Codewords, $"{result.Codewords}")
                                    .CommandLine(SimulateCommand.Spec.Name),
                                Rows = Reply.Rows([result], ResultFields.Fields),
                                Planned = options.CodewordLimit,
                            }
                        ),
                    job.Cancellation
                );
            return;
        }

        var results = Recall(query, options.CodewordLimit)
            ?? Start(query, design, options).Run(_ => { }, job.Cancellation);
        if (query.Format == Reply.CsvFormat)
        {
            job.Reply.Csv(results, ResultFields.Fields);
        }
        else
        {
            job.Reply.Svg(ConvergenceChart.Of(results));
        }
    }

    private Convergence Start(Query query, RateResult design, RunOptions options)
    {
        var run = new Convergence(design, options);
        lock (_recent)
        {
            _recent.Insert(0, (LinkOf(query), run));
            _recent.RemoveRange(Math.Min(RunsKept, _recent.Count), Math.Max(_recent.Count - RunsKept, 0));
        }

        return run;
    }

    private IReadOnlyList<SimulationResult>? Recall(Query query, long codewords)
    {
        lock (_recent)
        {
            return _recent
                .Where(each => each.Link == LinkOf(query))
                .Select(each => each.Run.UpTo(codewords))
                .FirstOrDefault(results => results is not null);
        }
    }
}
