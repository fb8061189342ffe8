namespace Pppm.Cli.Tests.Tags;

/// <summary>Each stored file records the same run, whose rate is 0.119.</summary>
public sealed class AnalyzeTagsTests
{
    private const string Run = "analyze --energy 0.05 --modes 16 --period 32ns --format json";
    private const string Channels = "--channels 1..16";

    [Theory]
    [InlineData("clean.csv", Channels)]
    [InlineData("clean.csv", Channels + " --sync")]
    [InlineData("fast-clock.csv", "--ports slots --sync")]
    [InlineData("late-channels.csv", Channels + " --sync")]
    [InlineData("wrapped.csv", Channels + " --wrap 2^25")]
    [InlineData("nanoseconds.csv", Channels)]
    [InlineData("seconds.csv", Channels)]
    [InlineData("nanoseconds-unlabelled.csv", Channels + " --time-unit ns")]
    [InlineData("time-first.txt", Channels)]
    [InlineData("one-column.txt", "--ports slots")]
    public void EveryFormOfTheRunGivesItsRate(string file, string flags)
    {
        var run = Analyze(file, flags);

        Assert.Equal(0.119, run.Rows[0].Number("rate"), 1e-4);
        Assert.DoesNotContain("Warning", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fast-clock.csv", "--ports slots", "changes along the run", "--sync")]
    [InlineData("late-channels.csv", Channels, "9, 10, 11, 12, 13, 14, 15, 16 follow", "--sync")]
    [InlineData("wrapped.csv", Channels, "wraparound", "--wrap 33554432")]
    [InlineData("nanoseconds-unlabelled.csv", Channels, "names no unit", "--time-unit ns")]
    public void AFlawIsNamedWithItsRemedy(string file, string flags, string cause, string remedy)
    {
        var error = Analyze(file, flags).Error;

        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.Contains(remedy, error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheClockErrorAndTheDelaysAreFound()
    {
        var clock = Analyze("fast-clock.csv", "--ports slots --sync").Rows[0];
        var delays = Analyze("late-channels.csv", $"{Channels} --sync").Rows[0].GetProperty("channel_delays_ps");

        Assert.InRange(30, clock.Number("clock_error_ppm_low"), clock.Number("clock_error_ppm_high"));
        Assert.All(delays.EnumerateArray().Index(), each =>
            Assert.Equal(each.Index < 8 ? 0 : 40_000, each.Item.GetDouble(), 100.0)
        );
    }

    [Fact]
    public void ShortPulsesAreNotTakenForADeadTime() =>
        Assert.Equal(0, Analyze("clean.csv", Channels).Rows[0].Number("measured_dead_time_s"));

    [Fact]
    public void ARunWithoutClicksCanBePlotted()
    {
        using var folder = new ScratchFolder();
        var none = folder.Write("none.csv", "channel,timestamp\n1,900000000\n");
        var row = Tool.Rows(
            "analyze --scheme ppm --energy 0.05 --modes 16 --period 32ns",
            StoredSample.Named("tags/sent.csv"),
            none,
            "--plot",
            folder["map.svg"]
        )[0];

        Assert.Equal(0, row.Number("rate"), 1e-6);
        Assert.Contains("port sent", File.ReadAllText(folder["map.svg"]), StringComparison.Ordinal);
    }

    private static ToolRun Analyze(string file, string flags) =>
        Tool.Run($"{Run} {flags}", StoredSample.Named("tags/sent.csv"), StoredSample.Named($"tags/{file}"));
}
