using System.Text.Json;

namespace Pppm.Cli.Tests.Links;

/// <summary>Decoders on the edge of their waterfalls, where other arithmetic would lose other frames.</summary>
public sealed class VectorWidthTests : IDisposable
{
    private const string Narrow = "DOTNET_EnableAVX=0";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheStandardsDecoderLosesTheSameBlocks() =>
        AssertSameLosses(
            "send --code scppm --pnr --modes 16 --noise 0.2 --energy 0.1062 --seed 1",
            "lost_frames",
            _folder.Write("payload", new string('x', 15_000)),
            "--out",
            _folder["copy"]
        );

    [Fact]
    public void BeliefPropagationLosesAsManyFrames() =>
        AssertSameLosses(
            "waterfall --at 0.1416 --frames 8 --seed 1",
            "frame_errors",
            "--link",
            StoredSample.Named("lifted-link-v2.json")
        );

    private static void AssertSameLosses(string command, string field, params string[] more)
    {
        var wide = JsonElement.Parse(Tool.Run($"{command} --format json --threads 2", more).Out)[0];
        var narrow = Tool.Start($"{Narrow} {command} --format json --threads 1", more).Finish();

        Assert.InRange(wide.Number("frame_errors"), 1, wide.Number("frames") - 1);
        Assert.Equal($"{wide.GetProperty(field)}", $"{JsonElement.Parse(narrow.Out)[0].GetProperty(field)}");
    }
}
