using System.Net;
using System.Text.RegularExpressions;

namespace Pppm.Cli.Tests.Explorer;

public sealed class AccessTests : IDisposable
{
    private const string Rate = "api/rate?scheme=dolinar&energy=0.1";

    private readonly ExplorerClient _explorer = new();

    public void Dispose() => _explorer.Dispose();

    [Theory]
    [InlineData("Host", "example.test", "Host")]
    [InlineData("Host", "localhost.example.test:7776", "Host")]
    [InlineData("Host", "127.0.0.1.example.test", "Host")]
    [InlineData("Origin", "http://example.test", "Origin")]
    [InlineData("Origin", "http://127.0.0.1:1", "Origin")]
    [InlineData("Origin", "null", "Origin")]
    public async Task AForeignHostOrOriginGetsNeitherPageNorNumbers(string header, string value, string named)
    {
        (await _explorer.Get("", (header, value))).AssertRefused(HttpStatusCode.Forbidden, null, named);
        (await _explorer.Get(Rate, (header, value))).AssertRefused(HttpStatusCode.Forbidden, null, named);
    }

    [Theory]
    [InlineData("cross-site")]
    [InlineData("same-site")]
    public async Task AnotherSiteMayLinkToThePageButNotStartWork(string site)
    {
        Assert.Equal(HttpStatusCode.OK, (await _explorer.Get("", ("Sec-Fetch-Site", site))).Status);
        (await _explorer.Get(Rate, ("Sec-Fetch-Site", site))).AssertRefused(
            HttpStatusCode.Forbidden,
            null,
            "another site"
        );
    }

    [Fact]
    public async Task ThePageItselfIsAnsweredEvenThroughATunnel()
    {
        var answer = await _explorer.Get(
            Rate,
            ("Host", "localhost:9000"),
            ("Origin", "http://localhost:9000"),
            ("Sec-Fetch-Site", "same-origin")
        );
        Assert.Single(answer.Json.List("rows"));
    }

    [Fact]
    public async Task OnlyGetIsAnswered() =>
        (await _explorer.Send(HttpMethod.Post, Rate)).AssertRefused(HttpStatusCode.MethodNotAllowed, null, "GET");

    [Theory]
    [InlineData("reference-rates.csv")]
    [InlineData("page/../reference-rates.csv")]
    [InlineData("page/..%2Freference-rates.csv")]
    [InlineData("scenarios/fibre.toml")]
    public async Task NoPathReachesAFile(string path)
    {
        Assert.True(File.Exists("reference-rates.csv"));
        (await _explorer.Get(path)).AssertRefused(HttpStatusCode.NotFound, null, "/api/rate");
    }

    [Theory]
    [InlineData("scenario")]
    [InlineData("out")]
    [InlineData("plot")]
    [InlineData("resume")]
    public async Task NoRouteTakesAFlagThatNamesAFile(string flag)
    {
        foreach (var route in new[] { "rate", "sweep", "journey", "simulate" })
        {
            var answer = await _explorer.Get($"api/{route}?scheme=pppm&energy=0.1&{flag}=Samples/scenario-v1.toml");
            answer.AssertRefused(HttpStatusCode.BadRequest, null, $"'{flag}' is not a parameter");
        }
    }

    [Fact]
    public async Task AllThatThePageLoadsComesFromTheTool()
    {
        var pending = new Queue<string>([""]);
        var seen = new HashSet<string>();
        while (pending.TryDequeue(out var path))
        {
            var file = await _explorer.Get(path);
            Assert.True(file.Status == HttpStatusCode.OK, path);
            var links = Regex.Matches(
                file.Body,
                path == "" ? "(?:src|href)=\"([^\"#]+)\"" : "^import .* from '(.+)';",
                RegexOptions.Multiline
            );
            foreach (
                var link in links
                    .Select(match => match.Groups[1].Value.Replace("./", "page/", StringComparison.Ordinal))
                    .Where(seen.Add)
            )
            {
                pending.Enqueue(link);
            }
        }

        Assert.Superset(
            new HashSet<string> { "page/vendor/uPlot.iife.min.js", "page/frame.css", "page/chart.js" },
            seen
        );
    }

    [Fact]
    public void APortInUseIsAFailedJob() =>
        Tool.Run($"explore --port {_explorer.Address.Port}")
            .AssertRefused(1, $"--port {_explorer.Address.Port}", "0 for any free one");

    [Fact]
    public void APortThatCannotExistIsRefused() => Tool.Run("explore --port 65536").AssertRefused(2, "--port", "65535");

    [Fact]
    public async Task TheCommandPrintsItsLoopbackAddressWhateverTheEnvironmentSays()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var process = Tool.Start(
            "ASPNETCORE_URLS=http://localhost:0 Kestrel__Endpoints__Http__Url=http://localhost:0 explore --port 0"
        );
        try
        {
            var address = await process.StandardOutput.ReadLineAsync(cancellation) ?? "";
            Assert.Matches(@"^http://127\.0\.0\.1:\d+/$", address);
            using var http = ExplorerClient.Connect(address);
            using var page = await http.GetAsync(new Uri(address), cancellation);
            Assert.Contains(
                "<title>pppm explorer</title>",
                await page.Content.ReadAsStringAsync(cancellation),
                StringComparison.Ordinal
            );
            Assert.StartsWith(
                "default-src 'self';",
                page.Headers.GetValues("Content-Security-Policy").Single(),
                StringComparison.Ordinal
            );
        }
        finally
        {
            process.Kill();
        }
    }
}
