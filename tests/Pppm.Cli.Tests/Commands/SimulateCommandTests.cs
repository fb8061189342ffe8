using System.Text.Json.Nodes;

namespace Pppm.Cli.Tests.Commands;

public sealed class SimulateCommandTests
{
    private const string Grid =
        "simulate --scheme pppm,ternary,multipulse --energy 0.05,0.1 --noise 0.001 --codewords 30001 --seed 5 "
        + "--format json";

    [Fact]
    public void AgreesWithThePapersCodeAtSixteenModes()
    {
        var row = Assert.Single(Tool.Rows("simulate --scheme pppm --energy 0.1 --modes 16 --codewords 1e7 --seed 1"));
        Assert.Equal(0.259048, row.Number("theory"), 5e-7);
        Assert.InRange(0.259048, row.Number("rate_low"), row.Number("rate_high"));
        Assert.Equal(1e7, row.GetProperty("outcomes").EnumerateArray().Sum(each => each.Number("count")));
    }

    [Fact]
    public void ADrawnSeedIsReportedAndRepeatsTheRun()
    {
        const string Command = "simulate --scheme hadamard --energy 0.1 --codewords 5000";
        var first = Assert.Single(Tool.Rows(Command));
        Assert.Equal(
            first.ToString(),
            Assert.Single(Tool.Rows($"{Command} --seed {first.GetProperty("seed")}")).ToString()
        );
    }

    [Fact]
    public void TraceTellsAStoryWithoutChangingTheResult()
    {
        const string Command = "simulate --scheme pppm --energy 0.5 --modes 8 --codewords 100 --seed 1 --format json";
        var traced = Tool.Run(Command + " --trace");
        Assert.Equal(Tool.Run(Command).Out, traced.Out);
        Assert.All(["amplitudes sent", "clicks", "Dolinar click", "decision"], (string part) =>
            Assert.Contains(part, traced.Error, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512=0")]
    [InlineData("DOTNET_EnableAVX2=0")]
    [InlineData("DOTNET_EnableHWIntrinsic=0")]
    public void EveryVectorWidthDrawsTheSameSamples(string setting)
    {
        const string Command =
            "simulate --scheme pppm,multipulse,dolinar,ppm,kennedy --energy 0.1 --modes 8 --p 0.5 --noise 0.01 --pnr "
            + "--soft --phase-noise 0,0.2 --splitter-error 0,0.05 --jitter 0,0.1 --codewords 2000 --seed 1 "
            + "--format json";
        Assert.Equal(
            Tool.Run(Command).Rows.Select(row => $"{row.GetProperty("outcomes")}"),
            Tool.Start($"{setting} {Command}").Finish().Rows.Select(row => $"{row.GetProperty("outcomes")}")
        );
    }

    [Fact]
    public void ShardsMergeIntoExactlyTheUnshardedRun()
    {
        using var folder = new ScratchFolder();
        var shards = Shards(folder);
        Assert.Equal(Tool.Run(Grid).Out, Tool.Run("merge --format json", shards[2], shards[0], shards[1]).Out);
    }

    [Fact]
    public void MergeRefusesDuplicateForeignMissingAndDamagedShards()
    {
        using var folder = new ScratchFolder();
        var shards = Shards(folder);
        var foreign = folder.Write(
            "foreign.json",
            Tool.Run(Grid.Replace("--seed 5", "--seed 6", StringComparison.Ordinal) + " --shard 2/3").Out
        );
        Tool.Run("merge", shards[0], shards[1], shards[1]).AssertRefused(2, "both shard 1/3");
        Tool.Run("merge", shards[0], shards[1], foreign).AssertRefused(2, "foreign.json", "seed is 6, not 5");
        Tool.Run("merge", shards[1]).AssertRefused(2, "0/3, 2/3");
        Tool.Run("merge", folder.Write("cut.json", File.ReadAllText(shards[0])[..2000]))
            .AssertRefused(2, "cut.json, line");
        Tool.Run("merge", [.. shards, "--out", shards[0]]).AssertRefused(2, "0.json");
    }

    [Fact]
    public void NoDamagedFieldOfAResultCrashesTheReader()
    {
        using var folder = new ScratchFolder();
        var text = Tool.Run(
            "simulate --scheme multipulse --energy 0.1 --modes 8 --codewords 100 --seed 1 --format json"
        ).Out;
        foreach (var field in JsonNode.Parse(text)?[0]?.AsObject().Select(field => field.Key).ToList() ?? [])
        {
            foreach (var damage in (string[])["null", "-3", "1e300", "\"x\"", "[{}]"])
            {
                var rows = JsonNode.Parse(text)!;
                rows[0]![field] = JsonNode.Parse(damage);
                var run = Tool.Run("merge", folder.Write("damaged.json", rows.ToJsonString()));
                Assert.True(
                    run.ExitCode == 0
                        || (run.ExitCode == 2 && run.Error.Contains("damaged.json", StringComparison.Ordinal)),
                    $"{field} = {damage}: {run.Error}"
                );
            }
        }
    }

    private static string[] Shards(ScratchFolder folder) =>
        [
            .. Enumerable
                .Range(0, 3)
                .Select(index => folder.Write($"{index}.json", Tool.Run($"{Grid} --shard {index}/3").Out)),
        ];
}
