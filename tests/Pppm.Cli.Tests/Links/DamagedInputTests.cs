using System.Text;

namespace Pppm.Cli.Tests.Links;

/// <summary>
/// Each reader gets its sample with seeded damage. It must give a sound result or one message, and never a wrong file.
/// </summary>
public sealed class DamagedInputTests : IDisposable
{
    private const int Trials = 150;

    private static readonly string[] Scraps =
    [
        "",
        "-",
        ",",
        ";",
        "\"",
        "\n",
        "#",
        " ",
        ".",
        "e9",
        "NaN",
        "1e999",
        "-1",
        "0",
        "99999999999999999999999999999999",
        "null",
        "[]",
        "{}",
        "\0",
        "\\ud800",
        "\u00E9",
        "# end\n",
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void DecodeWritesTheRightFileOrNone(bool damagesLink) =>
        Probe(damagesLink ? LinkSamples.Link : LinkSamples.Detections, damaged =>
        {
            File.Delete(_folder["copy"]);
            var run = Tool.Run(
                "decode --threads 1",
                damagesLink ? LinkSamples.Detections : damaged,
                "--link",
                damagesLink ? damaged : LinkSamples.Link,
                "--out",
                _folder["copy"]
            );
            Assert.Equal(
                run.ExitCode == 0 ? LinkSamples.Message : null,
                File.Exists(_folder["copy"]) ? File.ReadAllText(_folder["copy"]) : null
            );
            return run;
        });

    [Fact]
    public void AnalyzeSurvivesDamagedSymbols() =>
        Probe(LinkSamples.Symbols, damaged =>
            Bounded(Tool.Run("analyze --format json --energy 0.8 --modes 4", damaged, LinkSamples.Detections), 5 / 4.0)
        );

    [Fact]
    public void AnalyzeSurvivesDamagedTimeTags() =>
        Probe(LinkSamples.Tags, damaged =>
            Bounded(Tool.Run($"analyze --format json {LinkSamples.TagFlags}", LinkSamples.LabSymbols, damaged), 2 / 4.0)
        );

    // No run carries more than the bits that number its codewords.
    private static ToolRun Bounded(ToolRun run, double most)
    {
        if (run.ExitCode == 0)
        {
            Assert.InRange(run.Rows[0].Number("rate"), run.Rows[0].Number("rate_low"), most);
        }

        return run;
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        // Half of the damage falls on the opening lines, where the structure is.
        var start = random.Next(random.Next(2) == 0 ? Math.Min(120, bytes.Length) : bytes.Length);
        var end = Math.Min(bytes.Length, start + random.Next(4));
        return random.Next(6) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], (byte)random.Next(256), .. bytes[end..]],
            2 => [.. bytes[..start], .. bytes[random.Next(bytes.Length)..]],
            _ => [.. bytes[..start], .. Encoding.UTF8.GetBytes(Scraps[random.Next(Scraps.Length)]), .. bytes[end..]],
        };
    }

    private void Probe(string sample, Func<string, ToolRun> use)
    {
        var bytes = File.ReadAllBytes(sample);
        var path = _folder["damaged"];
        var refusals = 0;
        for (var seed = 0; seed < Trials; seed++)
        {
            File.WriteAllBytes(path, Damage(bytes, new(seed)));
            var run = use(path);
            Assert.True(
                run.ExitCode != 1 || run.Error.Contains("frames were lost", StringComparison.Ordinal),
                $"seed {seed}: {run.Error}"
            );
            if (run.ExitCode == 2)
            {
                run.AssertRefused(2, run.Error.Contains(path, StringComparison.Ordinal) ? path : ", line ");
                refusals++;
            }
        }

        Assert.InRange(refusals, Trials / 4, Trials - 1);
    }
}
