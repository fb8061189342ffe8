using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Pppm.Browser.Tests;

public sealed class RatesViewTests(Bench bench) : PageTest(bench)
{
    [Fact]
    public async Task AfterASliderMovesTheTableIsTheCommandLines()
    {
        await Open();
        var before = await Picture();
        await At("#modes-slider").FocusAsync();
        for (var step = 0; step < 4; step++)
        {
            await Page.Keyboard.PressAsync("ArrowRight");
        }

        await At("summary:has-text('Network')").ClickAsync();
        await Type("stage-loss", "0.1 dB");
        await Complete();
        const string Expected =
            "pppm rate --scheme holevo,dolinar,homodyne-bpsk,ook,ternary,ppm,green-machine,hadamard,pppm,multipulse "
            + "--energy 0.05 --modes 16 --stage-loss '0.1 dB'";
        Assert.Equal(Expected, await Command(1));
        Assert.NotEqual(before, await Picture());

        var rows = JsonElement
            .Parse(await Bench.Paste(Expected + " --format json"))
            .EnumerateArray()
            .OrderByDescending(row => row.GetProperty("rate").GetDouble())
            .ToList();
        Assert.Equal(
            rows.Select(row => row.GetProperty("scheme").ToString()),
            await At("#ranking td:nth-child(1) > span")
                .EvaluateAllAsync<string[]>("cells => cells.map(cell => cell.title.split(':')[0])")
        );
        await Expect(At("#ranking td:nth-child(3)"))
            .ToHaveTextAsync(rows.Select(row => $"{row.GetProperty("rate").GetDouble():F6}"));
        await Expect(At("#ranking td:nth-child(2)"))
            .ToHaveTextAsync(rows.Select(row => $"{row.GetProperty("bits_per_photon").GetDouble():F3}"));
    }

    // The Hadamard receiver beats Dolinar's up to E = 0.08837.
    [Fact]
    public async Task TheWinnerIsNamed()
    {
        await Open("scheme=holevo,dolinar,hadamard&energy=0.088");
        await Expect(At("#winners .first .figure")).ToHaveTextAsync("Hadamard code");
        await Type("energy", "0.089");
        await Expect(At("#winners .first .figure")).ToHaveTextAsync("BPSK, Dolinar");
    }

    // At E = 1 the Holevo limit is 2 bits, and heterodyne detection gives 1.
    [Fact]
    public async Task ThePointerReadsChoosesAndZooms()
    {
        await Open("scheme=holevo,heterodyne&range=0.1:10:3&y=rate");
        var plot = At("#curves .u-over");
        await plot.HoverAsync();
        await Expect(At("#curves .tip caption")).ToHaveTextAsync("E = 1");
        await Expect(At("#curves .tip td:nth-child(2)")).ToHaveTextAsync(["2.000", "1.000"]);

        await plot.ClickAsync();
        var energy = await At("#energy").InputValueAsync();
        Assert.Equal(1, double.Parse(energy, CultureInfo.InvariantCulture), 0.02);

        var box = await plot.BoundingBoxAsync() ?? throw new InvalidOperationException("The plot is not visible.");
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(box.X + (0.75f * box.Width), box.Y + 50, new() { Steps = 3 });
        await Page.Mouse.UpAsync();
        var ends = (await At("#range").InputValueAsync())
            .Split(':')
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))
            .ToList();
        Assert.Equal(1, ends[0], 0.02);
        Assert.Equal(Math.Sqrt(10), ends[1], 0.06);
        await Expect(At("#energy")).ToHaveValueAsync(energy);
    }

    // At E = 1 the Holevo limit is 2 bits, and heterodyne detection gives 1.
    [Fact]
    public async Task TheAddressRestoresTheGainAndTheBitRate()
    {
        await Open("scheme=holevo,homodyne&energy=1&range=0.1:10:3");
        await Expect(At("#y input[value=bit_rate]")).ToBeHiddenAsync();
        await Type("slot", "2ns");
        await At("#scheme input[value=heterodyne]").CheckAsync();
        await At("#y input[value=gain]").CheckAsync();
        await At("#rival").SelectOptionAsync("heterodyne");
        await Expect(Page).ToHaveURLAsync(new Regex("slot=2ns.*y=gain&rival=heterodyne"));

        await Page.ReloadAsync();
        await Complete();
        await Expect(At("#ranking tbody tr").First).ToContainTextAsync("Holevo limit2.000+100.0%1.000 Gbit/s");
        await Expect(At("#y input[value=gain]")).ToBeCheckedAsync();
        var plot = XDocument.Parse(await Download("the curves", "SVG")).Root?.Value;
        Assert.Contains("gain over", plot, StringComparison.Ordinal);
    }

    [Fact]
    public async Task TheLaboratoryBenchIsSimulatedAndCloseRatesAreTied()
    {
        await Open("scheme=holevo,hadamard,pppm&range=0.01:0.1:2&point-codewords=2000");
        await At("#preset").SelectOptionAsync(new SelectOptionValue { Label = "Laboratory bench" });
        await Complete();
        await Expect(At("#energy")).ToHaveValueAsync("0.0311");
        await Expect(At("summary:has-text('Transmitter')")).ToContainTextAsync("2deg");
        await Expect(At("#filling-text")).ToHaveTextAsync("4 points simulated");

        // So dim, the best PPPM sends one pulse, and is the Hadamard code.
        await Expect(At("#winners .first h2")).ToHaveTextAsync("Tie at any PAPR");
        await Expect(At("#winners .first .leader")).ToHaveCountAsync(2);

        var printed = JsonElement.Parse(await Bench.Paste((await Command(1)).Split('\n')[^1] + " --format json"))[1];
        string PerPhoton(string field) => $"{printed.GetProperty(field).GetDouble() / 0.0311:F3}";
        await Expect(At("#ranking tbody tr:has-text('PPPM')"))
            .ToContainTextAsync($"{PerPhoton("rate")}{PerPhoton("rate_low")} to {PerPhoton("rate_high")}");
        Assert.Contains(
            printed.GetProperty("rate").GetRawText(),
            await Download("the table", "CSV"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task PointsAreShownWhileOthersAreStillSimulated()
    {
        await Open("scheme=holevo,pppm&modes=4&phase-noise=5deg&range=0.01:1:2&point-codewords=5e8");
        await Expect(At("#filling-text")).ToContainTextAsync("of 2 points");
        await Expect(At("#ranking tbody tr"))
            .ToHaveTextAsync([new("^Holevo limit.*5.800"), new Regex("PPPM.*simulating…")]);
        await Expect(At("#winners .first")).ToContainTextAsync("Measuring");
        await Expect(Button("Download the curves as CSV")).ToBeDisabledAsync();

        await Type("point-codewords", "10");
        await Expect(Button("Download the curves as CSV")).ToBeEnabledAsync();
    }

    // Heterodyne detection would give 2 bits at E = 3, and on-off keying gives less than 1.
    [Fact]
    public async Task ARowThatIgnoresHardwareIsNotCrowned()
    {
        await Open("scheme=heterodyne,ook&energy=3&phase-noise=5deg&range=1:3:2");
        await Complete();
        await Expect(At("#ranking tbody tr").First).ToContainTextAsync("ignores phase-noise, so it cannot win");
        await Expect(At("#winners .first .figure")).ToHaveTextAsync("On-off keying");

        await At("#scheme input[value=ook]").UncheckAsync();
        await Expect(At("#winners .first .figure")).ToHaveTextAsync("–");
    }

    private Task<string> Picture() => At("#curves canvas").EvaluateAsync<string>("canvas => canvas.toDataURL()");
}
