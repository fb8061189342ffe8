using System.Net;
using System.Text.Json;
using System.Xml.Linq;

namespace Pppm.Cli.Tests.Explorer;

public sealed class SimulateRouteTests : IDisposable
{
    private readonly ExplorerClient _explorer = new(new(Threads: 2));

    public void Dispose() => _explorer.Dispose();

    [Fact]
    public async Task TheIntervalClosesInOnTheTheory()
    {
        var rows = (await _explorer.Get("api/simulate?scheme=ppm&energy=0.1&modes=16&seed=1&codewords=400001"))
            .Lines.Select(line => line.List("rows").Single())
            .ToList();
        var first = rows[0];
        var last = rows[^1];
        var theory = (1 - Math.Exp(-1.6)) * 4 / 16;
        Assert.Equal(400001, last.Number("codewords"));
        Assert.All(rows.Zip(rows.Skip(1)), pair =>
            Assert.True(pair.First.Number("codewords") < pair.Second.Number("codewords"))
        );
        Assert.True(Width(last) < Width(first) / 4);
        Assert.Equal(theory, last.Number("theory"), 1e-14);

        // The width is four standard errors.
        Assert.Equal(theory, last.Number("rate"), 1.25 * Width(last));

        static double Width(JsonElement row) => row.Number("rate_high") - row.Number("rate_low");
    }

    [Theory]
    [InlineData("scheme=pppm&energy=0.1&seed=7&codewords=30000")]
    [InlineData("scheme=multipulse&energy=0.05&modes=8&soft&splitter-error=0.05&codewords=10000")]
    public async Task EveryLineIsWhatItsCommandPrints(string query) =>
        Assert.All((await _explorer.Get("api/simulate?" + query)).Lines, line => line.AssertReproduced());

    [Fact]
    public async Task WithNoClosedFormThereIsNoTheory()
    {
        var row = (await _explorer.Get("api/simulate?scheme=pppm&energy=0.1&modes=8&phase-noise=0.2&codewords=1000"))
            .Json.List("rows")
            .Single();
        Assert.Equal(
            (JsonValueKind.Null, true),
            (row.GetProperty("theory").ValueKind, row.GetProperty("lower_bound").GetBoolean())
        );
    }

    [Fact]
    public async Task AStoppedRunDownloadsAsItWasSeen()
    {
        const string Link = "api/simulate?scheme=hadamard&energy=0.1&modes=8&seed=3";
        var seen = new List<JsonElement>();
        using (var running = await _explorer.Follow(Link + "&codewords=1e10"))
        {
            while (seen.Count < 3)
            {
                seen.Add(JsonElement.Parse(await running.ReadLineAsync(TestContext.Current.CancellationToken) ?? ""));
            }
        }

        var stopped = $"{Link}&codewords={seen[^1].List("rows")[0].Number("codewords")}";
        var printed = seen.Select(line => line.RunCommand("--format", "csv").Out.Split('\n')).ToList();
        var csv = await _explorer.Get(stopped + "&format=csv");
        Assert.Equal([printed[0][0], .. printed.Select(lines => lines[1]), ""], csv.Body.Split('\n'));
        Assert.Contains(
            "theory",
            XDocument.Parse((await _explorer.Get(stopped + "&format=svg")).Body).Root?.Value,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task ADownloadIsNeverThatOfAnotherRun()
    {
        await _explorer.Get("api/simulate?scheme=hadamard&energy=0.1&seed=1&codewords=5000");
        foreach (var (energy, seed, codewords) in new[] { (0.2, 1, 5000), (0.1, 2, 5000), (0.1, 1, 4999) })
        {
            var csv = (
                await _explorer.Get(
                    $"api/simulate?scheme=hadamard&energy={energy}&seed={seed}&codewords={codewords}&format=csv"
                )
            ).Body;
            var printed = Tool.Run(
                $"simulate --scheme hadamard --energy {energy} --seed {seed} --codewords {codewords} --format csv"
            ).Out;
            Assert.Equal(printed.Split('\n')[^2], csv.Split('\n')[^2]);
        }
    }

    [Fact]
    public async Task ALimitCannotBeSimulated() =>
        (await _explorer.Get("api/simulate?scheme=holevo&energy=0.1")).AssertRefused(
            HttpStatusCode.BadRequest,
            "scheme",
            "is a formula"
        );
}
