using System.Text.RegularExpressions;
using System.Xml.Linq;
using static Microsoft.Playwright.Assertions;

namespace Pppm.Browser.Tests;

public sealed class SimulatedViewTests(Bench bench) : PageTest(bench)
{
    // With 32 photons a codeword, every part of the receiver is all but sure to be used.
    [Fact]
    public async Task TheTraceIsTheOneThatItsCommandPrints()
    {
        // The view has the name that it has in old bookmarks.
        await Open("view=journey&energy=4&modes=8&p=0&seed=41");
        await Button("Next codeword").ClickAsync();
        await Settled();
        Assert.Contains("--seed 42", await Command(), StringComparison.Ordinal);

        var trace = (await Bench.Paste(await Command())).Split("\n\n")[0];
        await Expect(At("#verdict .figure"))
            .ToHaveTextAsync([
                Regex.Match(trace, @"pulses [^(]+").Value,
                Regex.Match(trace, @"decision: ([^(]+)").Groups[1].Value,
            ]);
        await Expect(At("#steps-taken tbody tr"))
            .ToHaveTextAsync(
                Regex.Matches(trace, @"t = (\S+)  (.+)").Select(step => step.Groups[1].Value + step.Groups[2].Value)
            );

        var drawing = XDocument.Parse(await Download("this trace", "SVG")).Root?.Value;
        Assert.Matches("transmitter sends.*stage 3.*detectors click.*guess flips.*Decision: pulses", drawing);
        Assert.StartsWith("event,stage,port", await Download("this trace", "CSV"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task EverySchemesTraceCanBeDrawn()
    {
        await Open("view=trace&energy=0.3&noise=0.02");
        foreach (
            var scheme in await At("#receiver option")
                .EvaluateAllAsync<string[]>("options => options.map(option => option.value)")
        )
        {
            await At("#receiver").SelectOptionAsync(scheme);
            await Expect(At("#drawing desc")).ToContainTextAsync($"--scheme {scheme} ");
            Assert.DoesNotMatch("NaN|Infinity|undefined|null", await At("#drawing").InnerHTMLAsync());
        }
    }

    [Fact]
    public async Task AStoppedSimulationShowsWhatItsCommandPrints()
    {
        await Open("view=simulation&energy=0.1&modes=16&codewords=1e10");
        await Expect(At("#estimate")).ToContainTextAsync("Running");
        await Button("Stop").ClickAsync();
        await Expect(At("#estimate")).ToContainTextAsync("Stopped");
        await Expect(Button("Run again")).ToBeVisibleAsync();

        var printed = Regex.Match(await Bench.Paste(await Command()), @"(\S+) +\[(\S+), (\S+)\] +(\S+)").Groups;
        await Expect(At("#estimate .card").First)
            .ToHaveTextAsync($"Simulated bits per mode{printed[1]}95% interval {printed[2]} to {printed[3]}");
        await Expect(At("#estimate .figure").Nth(1)).ToHaveTextAsync(printed[4].Value);
        Assert.EndsWith(
            (await Bench.Paste(await Command() + " --format csv")).Split('\n', 2)[1],
            await Download("this run", "CSV"),
            StringComparison.Ordinal
        );
    }
}
