using System.Net;
using System.Text.RegularExpressions;

namespace Pppm.Cli.Tests.Explorer;

public sealed class RateRouteTests : IDisposable
{
    private readonly ExplorerClient _explorer = new();

    public void Dispose() => _explorer.Dispose();

    [Fact]
    public async Task RatesAreThoseOfTheTextbookFormulas()
    {
        var rows = (await _explorer.Get("api/rate?scheme=holevo,ppm&energy=0.1&modes=16")).Json.List("rows");
        Assert.Equal((1.1 * Math.Log2(1.1)) - (0.1 * Math.Log2(0.1)), rows[0].Number("rate"), 1e-14);
        Assert.Equal((1 - Math.Exp(-1.6)) * 4 / 16, rows[1].Number("rate"), 1e-14);
    }

    [Theory]
    [InlineData("rate?scheme=holevo,pppm,multipulse&energy=0.07&modes=16&p=0.3&steps=8&constant-envelope=true")]
    [InlineData(
        "rate?scheme=homodyne,multipulse&energy=0.02&pulses=3&slot=1ns&noise=3.7kHz&efficiency=76%25&stage-loss=0.1dB"
    )]
    [InlineData("sweep?scheme=dolinar,hadamard,multipulse&energy=1e-3:1:7&soft&visibility=0.99")]
    public async Task TheCommandLineShownPrintsTheSameRows(string request) =>
        (await _explorer.Get("api/" + request)).Json.AssertReproduced();

    [Fact]
    public async Task DownloadsAreTheCommandLinesFiles()
    {
        const string Sweep = "api/sweep?scheme=holevo,pppm&energy=0.01:1:5&efficiency=0.9";
        using var folder = new ScratchFolder();
        var run = (await _explorer.Get(Sweep)).Json.RunCommand("--format", "csv", "--plot", folder["rates.svg"]);
        Assert.Equal(run.Out, (await _explorer.Get(Sweep + "&format=csv")).Body);
        Assert.Equal(
            WithoutIds(await File.ReadAllTextAsync(folder["rates.svg"], TestContext.Current.CancellationToken)),
            WithoutIds((await _explorer.Get(Sweep + "&format=svg")).Body)
        );

        // Skia numbers its clipping paths through the life of the process.
        static string WithoutIds(string svg) => Regex.Replace(svg, "cl_[0-9a-f]+", "");
    }

    // The Hadamard receiver beats Dolinar's up to E = 0.08837, and both beat PPM there.
    [Fact]
    public async Task TheWinnerChangesAtTheCrossing()
    {
        var winners = (
            await _explorer.Get("api/sweep?scheme=holevo,dolinar,hadamard,ppm&energy=0.088,0.089")
        ).Json.List("winners");
        Assert.Equal(
            [(0.088, "hadamard"), (0.089, "dolinar")],
            winners.Select(each => (each.Number("energy"), each.List("schemes").Single().GetString()))
        );
    }

    [Fact]
    public async Task ASchemeWithNoClosedFormIsNamedAndGetsNoRate()
    {
        const string Rate = "api/rate?scheme=holevo,pppm,dolinar&energy=0.1&modes=16&phase-noise=5deg";
        var answer = (await _explorer.Get(Rate)).Json;
        Assert.Equal(["holevo", "dolinar"], answer.List("rows").Select(row => row.Text("scheme")));
        Assert.Equal(
            [("pppm", "phase-noise")],
            answer.List("left_out").Select(each => (each.Text("scheme"), each.Text("obstacle")))
        );
        Assert.Equal("modes", answer.List("unused_flags").Single().GetString());
        answer.AssertReproduced();
        (await _explorer.Get(Rate + "&format=csv")).AssertRefused(
            HttpStatusCode.BadRequest,
            null,
            "pppm has no closed form with phase-noise"
        );
    }

    [Fact]
    public async Task WithEverySchemeLeftOutThereIsNoCommand()
    {
        var answer = (await _explorer.Get("api/sweep?scheme=pppm&energy=0.01:1:3&dead-time=0.1")).Json;
        Assert.Equal(
            (null, 0, 1),
            (answer.Text("command"), answer.List("rows").Length, answer.List("left_out").Length)
        );
    }

    [Theory]
    [InlineData("energy", "-1")]
    [InlineData("energy", "NaN")]
    [InlineData("energy", "<script>")]
    [InlineData("modes", "12")]
    [InlineData("p", "1.5")]
    [InlineData("pulses", "3")]
    [InlineData("efficiency", "1e999")]
    [InlineData("stage-loss", "0.1")]
    [InlineData("noise", "3kHz")]
    [InlineData("scheme", "ppmm")]
    public async Task ABadValueGetsTheCommandLinesMessageAndNamesItsFlag(string flag, string value)
    {
        var flags = new Dictionary<string, string>
        {
            ["scheme"] = "pppm",
            ["energy"] = "0.1",
            [flag] = value,
        };
        var message = Tool.Run("rate", [.. flags.Select(each => $"--{each.Key}={each.Value}")]).Error.Trim()[
            "pppm: ".Length..
        ];
        (await _explorer.Get("api/rate?" + ExplorerClient.QueryOf(flags))).AssertRefused(
            HttpStatusCode.BadRequest,
            flag,
            message
        );
    }

    [Theory]
    [InlineData("energy=0.1", "scheme", "is missing")]
    [InlineData("scheme=pppm", "energy", "is missing")]
    [InlineData("scheme=pppm&energy=0.1&energy=0.2", "energy", "given 2 times")]
    [InlineData("scheme=pppm&energy=0.1%0A", "energy", "control character")]
    [InlineData("scheme=multipulse&energy=0.1&soft=false", "soft", "leave it out")]
    [InlineData("scheme=pppm&energy=0.1&format=svg", "format", "json or csv")]
    [InlineData("scheme=pppm&energy=0.1&seed=1", null, "'seed' is not a parameter of /api/rate")]
    public async Task NothingInAQueryIsIgnored(string query, string? flag, string fragment) =>
        (await _explorer.Get("api/rate?" + query)).AssertRefused(HttpStatusCode.BadRequest, flag, fragment);

    [Fact]
    public async Task WhatAShellWouldSplitOrExpandIsQuoted()
    {
        var answer = (await _explorer.Get("api/rate?scheme=pppm&energy=0.1&stage-loss=0.1+dB&noise=2*10^-3")).Json;
        Assert.Equal(
            "pppm rate --scheme pppm --energy 0.1 --stage-loss '0.1 dB' --noise '2*10^-3'",
            answer.Text("command")
        );
    }
}
