using System.Text.Json;

namespace Pppm.Cli.Tests.Commands;

public sealed class BudgetOverrideTests : IDisposable
{
    // The standard has no order 2, so none of its modes has to be simulated.
    private const string Link = """
        version = 1
        slot = "1 ns"
        [transmitter]
        power = "4 W"
        wavelength = "1550 nm"
        aperture = "22 cm"
        [path]
        medium = "free-space"
        distance = "226 million km"
        [losses]
        pointing = "6 dB"
        receiver_optics = "4 dB"
        [background]
        radiance = "2e-3 W/(m2 sr nm)"
        field_of_view = "5 urad"
        filter_width = "0.2 nm"
        [receiver]
        aperture = "5.1 m"
        modes = 2
        efficiency = "76%"
        dark_counts = "3.7 kHz"
        """;

    private const string Budget = "budget --scheme homodyne";

    private readonly ScratchFolder _scratch = new();

    private string Scenario => field ??= _scratch.Write("link.toml", Link);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("--slot 8ns", "1 ns", "8 ns")]
    [InlineData("--power 30dBm", "4 W", "1 W")]
    [InlineData("--wavelength 1064nm", "1550 nm", "1064 nm")]
    [InlineData("--transmitter-aperture 0.3m", "22 cm", "30 cm")]
    [InlineData("--receiver-aperture 8m", "5.1 m", "8 m")]
    [InlineData("--distance 2AU", "226 million km", "2 AU")]
    [InlineData("--loss receiver_optics=1dB", "4 dB", "1 dB")]
    [InlineData("--dark-counts 1MHz", "3.7 kHz", "1 MHz")]
    [InlineData("--radiance 0.1W/m2/sr/nm", "2e-3 W", "0.1 W")]
    [InlineData("--field-of-view 9urad", "5 urad", "9 urad")]
    [InlineData("--filter-width 1nm", "0.2 nm", "1 nm")]
    public void AFlagDoesWhatEditingTheFileDoes(string flag, string old, string replacement)
    {
        string edited = _scratch.Write("edited.toml", Link.Replace(old, replacement, StringComparison.Ordinal));
        JsonElement row = Assert.Single(Tool.Rows($"{Budget} {flag}", Scenario));
        Assert.Equal(Assert.Single(Tool.Rows(Budget, edited)).ToString(), row.ToString());
        Assert.NotEqual(Assert.Single(Tool.Rows(Budget, Scenario)).Number("bit_rate_bps"), row.Number("bit_rate_bps"));
    }

    // The link's worked figure is 0.0197515 photons in a nanosecond.
    [Fact]
    public void ASlotChangesTheEnergyAndEveryTimeAndRateInSlots()
    {
        string path = _scratch.Write("slow.toml", Link + "\njitter = \"50 ps\"\nfeedback_delay = \"40 ps\"");
        JsonElement[] rows = Tool.Rows(
            "budget --scheme dolinar --slot 1ns,8ns --dead-time 30ns --background-counts 300Hz --codewords 100",
            path,
            "--applied-displacement",
            "1"
        );
        Assert.Equal([1e-9, 8e-9], rows.Select(row => row.Number("slot_s")));
        string[] fields = ["energy", "noise", "dead_time", "jitter", "feedback_delay"];
        double[] expected = [8 * 0.0197515, 4000 * 8e-9, 30 / 8.0, 0.05 / 8, 0.04 / 8];
        Assert.All(fields.Zip(expected), pair => Assert.Equal(1, rows[1].Number(pair.First) / pair.Second, 1e-5));
        Assert.Equal(JsonValueKind.Null, rows[1].GetProperty("field_of_view_rad").ValueKind);
    }

    [Fact]
    public void OtherCommandsTakeASlotOverAScenarioToo() =>
        Assert.Equal(
            8 * 0.0197515,
            Assert.Single(Tool.Rows("rate --scheme homodyne --slot 8ns --scenario", Scenario)).Number("energy"),
            1e-6
        );

    [Fact]
    public void SeveralSweepsMakeAGridWithAFieldAndAColumnEach()
    {
        const string Grid = $"{Budget} --power 30dBm:40dBm:3 --loss pointing=6dB,16dB,cloud=10dB --efficiency 50%,100%";
        JsonElement[] rows = Tool.Rows(Grid, Scenario);
        Assert.Equal(12, rows.Length);
        Assert.Equal([1, 3.1623, 10], rows.Select(row => Math.Round(row.Number("power_w"), 4)).Distinct());
        Assert.All(rows, row =>
        {
            double share = row.Number("power_w") / 4 * Math.Pow(10, (6 - row.Number("loss_pointing_db") - 10) / 10);
            Assert.Equal(1, row.Number("received_power_w") / (2.53131e-12 * share), 1e-5);
        });

        ToolRun run = Tool.Run(Grid, Scenario, "--plot", _scratch["grid.svg"]);
        Assert.Matches(@"\n35dBm +16dB +50% ", run.Out);
        Assert.Contains("no loss \"cloud\"", run.Error);
        Assert.Contains("power sent (dBm)", File.ReadAllText(_scratch["grid.svg"]));
    }

    [Fact]
    public void ARangeOfSharesLostIsEvenInThatUnit() =>
        Assert.Matches(
            @"(?s)\n +0% .*\n +25% .*\n +50% ",
            Tool.Run($"{Budget} --loss pointing=0%:50%:3", Scenario).Out
        );

    [Fact]
    public void ALossOfAnyNameMakesAPlainField()
    {
        string path = _scratch.Write("odd.toml", Link.Replace("pointing", "\"=a,\\\"B\"", StringComparison.Ordinal));
        Assert.Contains(",loss__a__b_db,", Tool.Run($"{Budget} --format csv", path).Out);
    }

    [Theory]
    [InlineData("--slot 8", "--slot", "needs a unit")]
    [InlineData("--slot 1ns,1s", "--slot 1s", "noise")]
    [InlineData("--power 1e-29W", "--power 1e-29W", "photons per mode")]
    [InlineData("--attenuation 0.2dB/km", "--attenuation", "fibre only")]
    [InlineData("--field-of-view 50", "--field-of-view", "needs a unit")]
    [InlineData("--background-power 1fW --background-counts 1Hz", "--background-power", "twice")]
    [InlineData("--background-power 1fW --filter-width 1nm", "--filter-width", "radiance")]
    [InlineData("--noise 0.1 --dark-counts 1Hz", "--dark-counts", "--noise")]
    [InlineData("--loss 3dB", "--loss", "pointing=")]
    [InlineData("--loss a=1dB,a=2dB", "--loss", "once")]
    [InlineData("--slot 1ns:2ns:40 --efficiency 0.5:1:40", "--slot and --efficiency", "at most 1000")]
    public void BadInputIsRefused(string flags, string flag, string cause) =>
        Tool.Run($"{Budget} {flags}", Scenario).AssertRefused(2, flag, cause);
}
