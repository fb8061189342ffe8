using System.Text.Json;

namespace Pppm.Cli.Tests.Commands;

/// <summary>Files that release 1.0.0 wrote, for the command below. Every later release must open them.</summary>
public sealed class StoredResultTests
{
    private const string Command =
        "simulate --scheme pppm,multipulse --energy 0.1 --modes 8 --p 0.5 --phase-noise 0.1 --noise 0.001 --codewords "
        + "4e6 --seed 1";

    [Theory]
    [InlineData("result-v1.json")]
    [InlineData("checkpoint-v1.json")]
    public void AStoredRunOpensWhole(string name) =>
        AssertHolds(name, Tool.Rows("merge", StoredSample.Named(name)), "program_version");

    [Fact]
    public void AStoredCheckpointEndsInTheStoredResult()
    {
        using var folder = new ScratchFolder();
        var checkpoint = folder.Write("run.json", File.ReadAllText(StoredSample.Named("checkpoint-v1.json")));
        AssertHolds(
            "result-v1.json",
            Tool.Rows(Command + " --resume", checkpoint),
            "program_version",
            "density_sum",
            "density_square_sum"
        );
    }

    [Fact]
    public void ALaterFormatIsRefusedWithAdvice()
    {
        using var folder = new ScratchFolder();
        var later = File.ReadAllText(StoredSample.Named("result-v1.json"))
            .Replace("\"format_version\":1", "\"format_version\":99", StringComparison.Ordinal);
        Tool.Run("merge", folder.Write("later.json", later)).AssertRefused(2, "later.json", "99", "upgrade");
    }

    // Computed numbers may differ in their last digits between systems.
    private static void AssertHolds(string name, JsonElement[] rows, params string[] except)
    {
        var stored = JsonElement.Parse(File.ReadAllText(StoredSample.Named(name))).EnumerateArray().ToList();
        Assert.Equal(stored.Count, rows.Length);
        foreach (
            var (field, value) in stored
                .Zip(rows)
                .SelectMany(pair =>
                    pair.First.EnumerateObject().Select(field => (field, pair.Second.GetProperty(field.Name)))
                )
        )
        {
            var isClose =
                value.ValueKind == JsonValueKind.Number
                && Math.Abs(value.GetDouble() - field.Value.GetDouble()) <= 1e-11 * value.GetDouble();
            Assert.True(
                isClose || except.Contains(field.Name) || JsonElement.DeepEquals(field.Value, value),
                $"{field.Name} is {value}, not {field.Value}"
            );
        }
    }
}
