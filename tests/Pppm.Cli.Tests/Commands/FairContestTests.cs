using System.Text.Json;
using Pppm.Optics;
using Pppm.Rates;

namespace Pppm.Cli.Tests.Commands;

/// <summary>Contests on real hardware that a simpler model gets wrong.</summary>
public sealed class FairContestTests
{
    private const string Hardware =
        "--slot 1ns --dead-time 30ns --pixels 4 --jitter 100ps --guard 2 "
        + "--extinction 25dB --linewidth 1MHz --noise 0.01";

    [Fact]
    public void WithASlowLoopNoNetworkBeatsHomodyne()
    {
        var rows = Tool.Rows(
            "design --energy 0.2 --feedback-delay 0.1 --max-modes 16 --max-peak-to-mean 2 --codewords 5e4 --seed 1"
        );
        Assert.Equal("homodyne-bpsk", Name(rows[0]));
        Assert.Equal(0.416238, rows[0].Number("rate"), 1e-6);
        Assert.All(rows.Where(row => row.Number("rank") == 1), row =>
            Assert.Equal(JsonValueKind.Null, row.GetProperty("modes").ValueKind)
        );
    }

    [Fact]
    public void AFeedbackFreeDesignHasNoLoops()
    {
        var rows = Tool.Rows("design --energy 0.05 --no-feedback --max-peak-to-mean 1");
        Assert.All(rows, row => Assert.Equal(0, row.Number("feedback_loops")));
        Assert.Equal(("green-machine", 32), (Name(rows[0]), rows[0].Number("modes")));
        Assert.Equal(0.1467, rows[0].Number("rate"), 5e-5);
        Assert.Equal(
            0.1509,
            Tool.Rows("design --energy 0.05 --no-feedback --max-peak-to-mean 1.71")[0].Number("rate"),
            1e-4
        );
    }

    [Fact]
    public void TernaryGetsTheClickTimesToo()
    {
        var best = Tool.Rows("design --energy 0.1 --soft --max-pulses 2 --scheme ternary,multipulse")[0];
        Assert.Equal(("ternary", 0.2941), (Name(best), Math.Round(best.Number("rate"), 4)));
    }

    [Fact]
    public void ABlindCounterIsNeitherQuotedNorCrowned()
    {
        var run = Tool.Run("rate --energy 0.02 --slot 1ns --dead-time 1ms");
        Assert.DoesNotContain("ook", run.Out, StringComparison.Ordinal);
        Assert.Matches("dead-time: .*ook.*simulate", run.Error);

        // A thousand counts a second, each naming one slot in a million, carry some twenty bits apiece.
        var row = Tool.Rows("simulate --scheme ook --energy 0.02 --slot 1ns --dead-time 1ms --seed 1")[0];
        Assert.InRange(row.Number("rate_low"), 0, 22e-6);
        Assert.InRange(row.Number("rate_high"), 0, 2e-4);
    }

    [Fact]
    public void WithNoiseDesignTriesPhotonCounts()
    {
        var best = Tool.Rows("design --energy 0.028125 --noise 0.2 --scheme ppm --max-modes 64")[0];
        Assert.True(best.GetProperty("pnr").GetBoolean());
        Assert.Equal(3.000, 64 * best.Number("rate"), 5e-4);
        Assert.Contains(
            "would add 92% to ppm",
            Tool.Run("rate --scheme ppm --modes 64 --noise 0.2 --energy 0.028125").Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void EverySchemeThatCanWinModelsEachImperfectionOrSaysThatItDoesNot()
    {
        var omissions = SchemeCatalogue
            .All.Where(scheme => scheme.CanBeBuilt)
            .SelectMany(scheme => Imperfection.All.Where(scheme.LeavesOut).Select(each => $"{scheme} {each}"));
        Assert.Equal(["homodyne phase-noise", "heterodyne phase-noise"], omissions);
        var table = Tool.Run("rate --energy 3 --phase-noise 0.1").Out;
        Assert.Matches("\nhomodyne .*ignores phase-noise", table);
        Assert.DoesNotMatch("Best.*dyne,", table);
    }

    [Fact]
    public void ShardsAndThreadsLeaveDependentCodewordsAlone()
    {
        using var folder = new ScratchFolder();
        const string Run =
            $"simulate --scheme ook,ppm,dolinar,pppm --energy 0.1 --modes 8 {Hardware} --codewords 5000 --seed 1";
        Tool.Run($"{Run} --shard 0/2 --out", folder["0.json"]);
        Tool.Run($"{Run} --shard 1/2 --out", folder["1.json"]);
        Assert.Equal(
            Tool.Run($"{Run} --threads 1 --format json").Out,
            Tool.Run("merge --format json", folder["0.json"], folder["1.json"]).Out
        );
    }

    [Theory]
    [InlineData("--linewidth 1MHz", "needs the slot")]
    [InlineData("--slot 1ns --linewidth 1MHz --phase-drift 0.1", "give one of them")]
    [InlineData("--pixels 1.5", "whole number")]
    [InlineData("--pixels 0", "1 to 4096")]
    [InlineData("--extinction 1%", "dB")]
    [InlineData("--jitter 50ps", "needs the slot")]
    [InlineData("--scheme pppm --pnr", "does not apply")]
    [InlineData("--scheme kennedy --applied-displacement 2 --max-displacement 1", "at most the max-displacement")]
    [InlineData("--scheme green-machine --pnr", "simulate")]
    public void BadHardwareIsRefused(string flags, string cause) =>
        Tool.Run($"rate --energy 0.1 {flags}").AssertRefused(2, cause);

    private static string? Name(JsonElement row) => row.GetProperty("scheme").GetString();
}
