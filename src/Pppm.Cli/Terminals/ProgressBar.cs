using System.Diagnostics;
using Spectre.Console;

namespace Pppm.Cli.Terminals;

/// <summary>Progress on standard error: a bar on a screen, and a plain line now and then in a log.</summary>
internal static class ProgressBar
{
    /// <summary>Runs <paramref name="work"/>, which reports the share that is done, from 0 to 1.</summary>
    public static T Show<T>(Terminal terminal, string label, Func<Action<double>, T> work) =>
        terminal.IsInteractive ? OnScreen(terminal, label, work) : InLog(terminal, label, work);

    public static void Show(Terminal terminal, string label, Action<Action<double>> work) =>
        Show(terminal, label, report =>
        {
            work(report);
            return true;
        });

    private static T OnScreen<T>(Terminal terminal, string label, Func<Action<double>, T> work)
    {
        // Left to itself, the library would judge by standard output, which is often redirected.
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(terminal.Error),
                Interactive = InteractionSupport.Yes,
                Ansi = AnsiSupport.Yes,
            }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(label), maxValue: 1);
                return work(share => task.Value = share);
            });
    }

    private static T InLog<T>(Terminal terminal, string label, Func<Action<double>, T> work)
    {
        var clock = Stopwatch.StartNew();
        var due = 2.0;
        return work(share =>
        {
            if (clock.Elapsed.TotalSeconds is var seconds && seconds >= due)
            {
                due = seconds + Math.Min(seconds, 300);
                terminal.Error.WriteLine($"{label}: {100 * share:F0}% after {seconds:F0} s");
            }
        });
    }
}
