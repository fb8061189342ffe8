using System.Text.Json;

namespace Pppm.Cli.Tests.Commands;

// Expected powers and energies: the link formulas, worked out apart from this code to six digits.
public sealed class BudgetCommandTests : IDisposable
{
    private const string IdealFibre = """
        version = 1
        slot = "100 ps"
        [transmitter]
        power = "1 mW"
        wavelength = "1550 nm"
        [path]
        medium = "fibre"
        distance = "300 km"
        attenuation = "0.2 dB/km"
        """;

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TheDeepSpaceExampleGivesTheWorkedFigures()
    {
        JsonElement row = Assert.Single(
            Tool.Rows(
                "budget --scheme dolinar --noise 0 --dead-time 0 --jitter 0 --feedback-delay 0",
                Example("deep-space")
            )
        );
        Assert.Equal(2.53131e-12, row.Number("received_power_w"), 5e-18);
        Assert.Equal(0.0197515, row.Number("energy"), 5e-8);

        // The Helstrom bound at 76% of that energy gives 0.0424564 bits in each nanosecond.
        Assert.Equal(42.4564e6, row.Number("bit_rate_bps"), 200.0);
        Assert.Equal(JsonValueKind.Null, row.GetProperty("bit_rate_low_bps").ValueKind);
    }

    [Fact]
    public void TheFibreGivesTheWorkedFigures()
    {
        JsonElement row = Assert.Single(
            Tool.Rows("budget --scheme heterodyne", _scratch.Write("link.toml", IdealFibre))
        );
        Assert.Equal(0.780288, row.Number("energy"), 5e-7);
        Assert.Equal(Math.Log2(1.780288) * 1e10, row.Number("bit_rate_bps"), 1e4);
    }

    [Fact]
    public void TheTableShowsEachLineInDecibels()
    {
        string table = Tool.Run("budget --scheme homodyne,ppm --codewords 1e4", Example("deep-space")).Out;
        Assert.All(
            [
                @"sent +36\.02 +4\.000 W",
                @"free space +-365\.26 ",
                @"pointing +-2\.00 +-80\.97",
                @"received +-121\.99 +-85\.97 +2\.531 pW",
                @"0\.0197515 photons per slot",
                @"homodyne +0\.0197515 +42\.06 Mbit/s",
            ],
            line => Assert.Matches($"\n{line}", table)
        );
    }

    [Fact]
    public void ASweepFollowsTheInverseSquareAndIsDrawn()
    {
        JsonElement[] rows = Tool.Rows(
            "budget --scheme ppm --distance 226e6km:904e6km:3 --dead-time 0 --jitter 0 --modes 64",
            Example("deep-space"),
            "--plot",
            _scratch["reach.svg"]
        );
        Assert.Equal(
            [2.5313, 0.6328, 0.1582],
            rows.Select(row => Math.Round(row.Number("received_power_w") * 1e12, 4))
        );
        Assert.Contains("distance (km)", File.ReadAllText(_scratch["reach.svg"]));
        Assert.Contains("achievable rate (Mbit/s)", File.ReadAllText(_scratch["reach.svg"]));
    }

    // A dead time this small changes nothing but that there is no closed form. The ideal rate is 1 - h2(Helstrom).
    [Fact]
    public void ASimulatedRateCarriesItsIntervalAndSeed()
    {
        JsonElement row = Assert.Single(
            Tool.Rows(
                "budget --scheme dolinar --dead-time 1e-7 --codewords 1e5 --seed 1",
                _scratch.Write("link.toml", IdealFibre)
            )
        );
        double error = (1 - Math.Sqrt(1 - Math.Exp(-4 * 0.780288))) / 2;
        double ideal = 1e10 * (1 + (error * Math.Log2(error)) + ((1 - error) * Math.Log2(1 - error)));
        double low = row.Number("bit_rate_low_bps");
        double high = row.Number("bit_rate_high_bps");
        Assert.InRange(ideal, low, high);
        Assert.InRange(high - low, 1e6, 2e8);
        Assert.Equal((1, 1e5), (row.Number("seed"), row.Number("codewords")));
    }

    [Fact]
    public void AFormulaThatLeavesOutAnImperfectionSaysSo() =>
        Assert.Equal(
            "ignores phase-noise",
            Assert
                .Single(Tool.Rows("budget --scheme homodyne,dolinar --phase-noise 0.1", Example("fibre")), row =>
                    row.GetProperty("scheme").GetString() == "homodyne"
                )
                .GetProperty("note")
                .GetString()
        );

    [Theory]
    [InlineData("--distance 400km", "more power than was sent")]
    [InlineData("--distance 1AU,400km", "near field")]
    [InlineData("--distance 300", "needs a unit")]
    [InlineData("--distance=-3km", "'-3km'")]
    [InlineData("--distance 1AU:2AU:1001", "at most 1000")]
    [InlineData("--distance 600km", "photons per mode")]
    [InlineData("--plot reach.png", "several distances")]
    [InlineData("--scheme pppm-bound", "does not cover noise")]
    [InlineData("--example fibre", "takes no scenario")]
    [InlineData("other.toml", "other.toml")]
    public void BadInputIsRefused(string flags, string cause) =>
        Tool.Run($"budget {flags}", Example("deep-space")).AssertRefused(2, cause);

    [Fact]
    public void GuardSlotsCostTimeAndLendTheirLight()
    {
        string path = _scratch.Write("link.toml", IdealFibre.Replace("1 mW", "10 uW", StringComparison.Ordinal));
        JsonElement row = Assert.Single(Tool.Rows("budget --scheme ppm --guard 100", path));
        double PerSecond(int modes) =>
            (1 - Math.Exp(-0.00780288 * (modes + 100))) * Math.Log2(modes) / (modes + 100) * 1e10;

        int best = Enumerable.Range(1, 12).Select(order => 1 << order).MaxBy(PerSecond);
        Assert.Equal(best, row.Number("modes"));
        Assert.Equal(0.00780288 * (best + 100) / best, row.Number("energy"), 1e-7);
        Assert.Equal(PerSecond(best), row.Number("bit_rate_bps"), 1e3);
    }

    [Fact]
    public void ItSaysWhenPhotonCountsWouldHelp()
    {
        string path = _scratch.Write("link.toml", IdealFibre);
        Assert.Matches(@"--pnr\) would add \d+% to ook", Tool.Run("budget --scheme ook --noise 0.5", path).Error);
        Assert.DoesNotContain("--pnr", Tool.Run("budget --scheme ook --noise 1e-6", path).Error);
    }

    [Fact]
    public void AnEditedScenarioIsNeverOverwritten()
    {
        string path = Example("fibre");
        Assert.Equal(path, Example("fibre"));
        File.WriteAllText(path, IdealFibre);
        Tool.Run("budget --example fibre --out", path).AssertRefused(2, "exists");
        Tool.Run("budget", path, "--out", path).AssertRefused(2, "overwrite");
        Assert.Equal(IdealFibre, File.ReadAllText(path));
    }

    [Fact]
    public void AnEmptyFilePointsToTheExamples() =>
        Tool.Run("budget", _scratch.Write("link.toml", "")).AssertRefused(2, "link.toml", "--example");

    private string Example(string name)
    {
        Assert.Equal(0, Tool.Run($"budget --example {name} --out", _scratch[$"{name}.toml"]).ExitCode);
        return _scratch[$"{name}.toml"];
    }
}
