using System.Text;
using Pppm.Cli.Terminals;

namespace Pppm.Cli.Tests.Commands;

/// <summary>The display of progress, on a clock that the tests turn.</summary>
public sealed class ProgressTests : IDisposable
{
    private readonly StringWriter _error = new() { NewLine = "\n" };
    private readonly ProgressDisplay _display;
    private double _seconds;

    public ProgressTests() => _display = new(() => TimeSpan.FromSeconds(_seconds));

    public void Dispose() => _error.Dispose();

    [Fact]
    public void ALogNamesEachPhaseThatPassesTwoSecondsWhetherOrNotItReports()
    {
        using var whole = _display.Begin("send");
        TickAt(false, 0.1, 1.9, 2, 3);
        using (var phase = _display.Begin("estimating"))
        {
            phase.Report(0.259);
            TickAt(false, 4, 100);
        }

        using var last = _display.Begin("sending");
        TickAt(false, 101, 102, 103);
        Assert.Equal(
            "send: working after 2 s\nestimating: 25% after 4 s\nestimating: 25% after 100 s\n"
                + "sending: working after 102 s\n",
            _error.ToString()
        );
    }

    [Fact]
    public void NotesAndResultsStandOnLinesOfTheirOwnAndTheBarLeavesNoTrace()
    {
        using var results = new MemoryStream();
        using (var phase = _display.Begin("a phase with a long name"))
        {
            TickAt(true, 0.9);
            Assert.Equal("", _error.ToString());

            // As a resumed run: the first 37.5% took it no time, and the next eighth two seconds.
            phase.Report(0.375);
            TickAt(true, 1);
            phase.Report(0.5);
            TickAt(true, 3);
            Assert.Equal(["a phase with a long name [##########----------] 50% 0:03, about 0:08 left"], Screen());

            _display.Write(_error, "note: one\n");
            TickAt(true, 4);
            _display.Write(results, "row\n"u8, sharesScreen: true);
            _error.Write(Encoding.UTF8.GetString(results.ToArray()));
            TickAt(true, 5);
        }

        Assert.Equal(["note: one", "row", ""], Screen());
    }

    [Fact]
    public void ACommandThatNeitherReportsNorListensIsShownAndStopped()
    {
        using var interruption = new CancellationTokenSource();
        var terminal = new Terminal(Stream.Null, _error, false, interruption.Token) { Progress = _display };
        var release = new TaskCompletionSource();
        Assert.Throws<OperationCanceledException>(() => Supervisor.Run("deaf", terminal, _ =>
            {
                _seconds = 3;
                interruption.Cancel();
                release.Task.Wait();
                return 0;
            }));
        release.SetResult();
        Assert.Equal("deaf: working after 3 s\n", _error.ToString());
    }

    private void TickAt(bool isScreen, params double[] times)
    {
        foreach (var time in times)
        {
            _seconds = time;
            _display.Tick(_error, isScreen);
        }
    }

    // What a terminal shows, on which a carriage return starts to write over its line.
    private string[] Screen() =>
        [
            .. _error
                .ToString()
                .Split('\n')
                .Select(line =>
                    line.Split('\r')
                        .Aggregate((shown, next) => next + shown[Math.Min(next.Length, shown.Length)..])
                        .TrimEnd()
                ),
        ];
}
