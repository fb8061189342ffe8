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

        await Type("stage-loss", "0.1 dB");
        const string Expected =
            "pppm rate --scheme holevo,dolinar,ternary,ppm,hadamard,pppm,multipulse --energy 0.05 --modes 16 "
            + "--stage-loss '0.1 dB'";
        Assert.Equal(Expected, await Command(1));
        Assert.NotEqual(before, await Picture());

        var rows = JsonElement
            .Parse(await Bench.Paste(Expected + " --format json"))
            .EnumerateArray()
            .OrderByDescending(row => row.GetProperty("rate").GetDouble())
            .ToList();
        await Expect(At("#ranking td:nth-child(1)"))
            .ToHaveTextAsync(rows.Select(row => row.GetProperty("scheme").ToString()));
        await Expect(At("#ranking td:nth-child(2)"))
            .ToHaveTextAsync(rows.Select(row => $"{row.GetProperty("rate").GetDouble():F6}"));
        await Expect(At("#ranking td:nth-child(3)"))
            .ToHaveTextAsync(rows.Select(row => $"{row.GetProperty("bits_per_photon").GetDouble():F3}"));
    }

    // The Hadamard receiver beats Dolinar's up to E = 0.08837.
    [Fact]
    public async Task TheWinnerIsNamed()
    {
        await Open("scheme=holevo,dolinar,hadamard&energy=0.088");
        await Expect(At("#winners .figure")).ToHaveTextAsync("hadamard");
        await Type("energy", "0.089");
        await Expect(At("#winners .figure")).ToHaveTextAsync("dolinar");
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

    [Fact]
    public async Task TheAddressRestoresTheView()
    {
        await Open();
        await At("#preset").SelectOptionAsync(new SelectOptionValue { Label = "Deep-space downlink" });
        await At("#scheme input[value=ook]").CheckAsync();
        await At("#y input[value=rate]").CheckAsync();
        await Expect(Page).ToHaveURLAsync(new Regex("energy=0.01975.*y=rate"));
        await Settled();
        var table = await At("#ranking").InnerTextAsync();

        await Page.ReloadAsync();
        await Settled();
        Assert.Equal(table, await At("#ranking").InnerTextAsync());
        Assert.Contains("ook", table, StringComparison.Ordinal);
        await Expect(At("#preset option:checked")).ToHaveTextAsync("Deep-space downlink");
        await Expect(At("#y input[value=rate]")).ToBeCheckedAsync();
    }

    [Fact]
    public async Task WithNoClosedFormItOffersTheSimulationAndDownloadsTheRest()
    {
        await Open("scheme=holevo,dolinar,pppm&modes=8&phase-noise=5deg&range=0.01:1:9&codewords=1000");
        await Expect(At("#ranking tbody tr").Last).ToHaveTextAsync("pppmno closed form with phase-noise");
        Assert.Equal(await Bench.Paste(await Command() + " --format csv"), await Download("the curves", "CSV"));
        Assert.Contains(
            "dolinar",
            XDocument.Parse(await Download("the curves", "SVG")).Root?.Value,
            StringComparison.Ordinal
        );

        await Button("Simulate pppm").ClickAsync();
        await Expect(At("#estimate"))
            .ToContainTextAsync(new Regex("a lower bound.*95% interval.*no closed form.*Finished"));
    }

    [Fact]
    public async Task CostlyCurvesEndWithEveryPoint()
    {
        await Open("scheme=pppm&noise=1e-3&range=1e-3:1:300");
        await At("#noise-slider").PressAsync("ArrowRight");
        await Expect(At("#commands code").First)
            .ToHaveTextAsync("pppm sweep --scheme pppm --energy 1e-3:1:300 --noise 0.0013");
    }

    private Task<string> Picture() => At("#curves canvas").EvaluateAsync<string>("canvas => canvas.toDataURL()");
}
