namespace Pppm.Cli.Terminals;

/// <summary>Names a phase of a command for its <see cref="ProgressDisplay"/>.</summary>
internal static class ProgressBar
{
    /// <summary>Runs <paramref name="work"/>, which reports the share that is done, from 0 to 1, if it can.</summary>
    public static T Show<T>(Terminal terminal, string label, Func<Action<double>, T> work)
    {
        using var phase = terminal.Progress.Begin(label);
        return work(phase.Report);
    }

    public static void Show(Terminal terminal, string label, Action<Action<double>> work)
    {
        using var phase = terminal.Progress.Begin(label);
        work(phase.Report);
    }

    /// <summary>
    /// The same for work that fills an unfinished file: it throws soon after Ctrl-C, whatever the work is doing, so
    /// that the file's writer can clear up.
    /// </summary>
    public static T ShowAbandonable<T>(Terminal terminal, string label, Func<Action<double>, T> work) =>
        Show(terminal, label, report => Abandonable.Run(() => work(report), terminal.Cancellation));

    /// <summary>Runs work that names each of its phases as it reports on it.</summary>
    public static T ShowSteps<T>(Terminal terminal, string firstLabel, Func<Action<string, double>, T> work)
    {
        var gate = new Lock();
        var phase = terminal.Progress.Begin(firstLabel);
        try
        {
            return work(Report);
        }
        finally
        {
            phase.Dispose();
        }

        void Report(string label, double share)
        {
            lock (gate)
            {
                if (label != phase.Label)
                {
                    phase.Dispose();
                    phase = terminal.Progress.Begin(label);
                }

                phase.Report(share);
            }
        }
    }

    public static void ShowSteps(Terminal terminal, string firstLabel, Action<Action<string, double>> work) =>
        ShowSteps(terminal, firstLabel, report =>
        {
            work(report);
            return true;
        });

    /// <summary>The items as they are read, with the share of <paramref name="count"/> reported now and then.</summary>
    public static IEnumerable<T> Counted<T>(IEnumerable<T> items, long? count, Action<double> report)
    {
        long taken = 0;
        foreach (var item in items)
        {
            if (taken++ % 256 == 0 && count is { } all)
            {
                report((double)taken / all);
            }

            yield return item;
        }
    }
}
