using System.Net;
using System.Text.Json;
using System.Xml.Linq;

namespace Pppm.Cli.Tests.Explorer;

public sealed class CompareRouteTests : IDisposable
{
    private const string Drifting = "modes=4&phase-noise=5deg&seed=1&codewords=2000";

    private readonly ExplorerClient _explorer = new();

    public void Dispose() => _explorer.Dispose();

    // At E = 1 the Holevo limit is 2 bits, and heterodyne detection gives 1.
    [Fact]
    public async Task EachMeasureFollowsFromTheRate()
    {
        var answer = await Last("scheme=holevo,heterodyne&energy=1&slot=2ns&rival=heterodyne");
        var holevo = answer.List("rows")[0];
        Assert.Equal(2, holevo.Number("bits_per_photon"), 1e-12);
        Assert.Equal(1e9, holevo.Number("bit_rate_bps"), 1e-3);
        Assert.Equal(1, holevo.Number("gain"), 1e-12);
        Assert.Equal(JsonValueKind.Null, holevo.GetProperty("gain_low").ValueKind);
        Assert.Equal(["heterodyne"], Leaders(answer));
    }

    // 16-PPM with 4 guard slots: a pulse has the light of 20 slots, and carries 4 bits unless it is erased.
    [Fact]
    public async Task GuardSlotsLendTheirLightAndTakeTheirTime()
    {
        var row = (await Last("scheme=ppm&energy=0.1&modes=16&guard=4&slot=1ns")).List("rows").Single();
        var bits = 4 * (1 - Math.Exp(-2));
        Assert.Equal(0.125, row.Number("energy"), 1e-12);
        Assert.Equal(bits / 2, row.Number("bits_per_photon"), 1e-12);
        Assert.Equal(bits / 20e-9, row.Number("bit_rate_bps"), 1e-3);
    }

    [Fact]
    public async Task ClosedFormsComeFirstAndThenIntervalsThatNarrow()
    {
        var lines = (await _explorer.Get($"api/compare?scheme=holevo,pppm&energy=0.1&{Drifting}")).Lines;
        Assert.Equal(["holevo"], lines[0].List("rows").Select(row => row.Text("scheme")));
        Assert.Equal(JsonValueKind.Null, lines[0].List("winners")[0].GetProperty("leaders").ValueKind);
        Assert.Equal(lines.Length - 1, Array.FindIndex(lines, line => line.GetProperty("complete").GetBoolean()));

        var simulated = lines.SelectMany(line => line.List("rows").Skip(1)).ToList();
        Assert.Equal((1000, 2000), (simulated[0].Number("codewords"), simulated[^1].Number("codewords")));
        Assert.True(Width(simulated[^1]) < Width(simulated[0]));

        static double Width(JsonElement row) => row.Number("rate_high") - row.Number("rate_low");
    }

    [Theory]
    [InlineData("scheme=holevo,dolinar,pppm&energy=0.05:0.5:3&" + Drifting)]
    [InlineData("scheme=ook,ppm,multipulse&energy=0.05,0.6&pulses=3&guard=2&dead-time=3&seed=2&codewords=200")]
    [InlineData("scheme=dolinar,ppm&energy=0.01:1:5&guard=4")]
    public async Task TheCommandsPrintEveryRow(string query)
    {
        var answer = await Last(query);
        var printed = answer.List("commands").SelectMany(line => Tool.Rows(line.GetString()!["pppm ".Length..]));
        Assert.Equal(Rates(printed), Rates(answer.List("rows")));

        static IEnumerable<(string?, double, double)> Rates(IEnumerable<JsonElement> rows) =>
            rows.Select(row => (row.Text("scheme"), row.Number("energy"), row.Number("rate"))).Order();
    }

    // With p = 1, PPPM is the Hadamard code. PPM is further below them than the intervals are wide.
    [Fact]
    public async Task RatesWithinEachOthersIntervalsAreTied() =>
        Assert.Equal(
            ["hadamard", "pppm"],
            Leaders(await Last($"scheme=ppm,hadamard,pppm&energy=0.5&p=1&{Drifting}")).Order()
        );

    [Fact]
    public async Task AGainsIntervalHoldsBothRates()
    {
        var rows = (await Last($"scheme=pppm,hadamard&energy=0.5&rival=pppm&{Drifting}")).List("rows");
        Assert.Equal(rows[1].Number("rate_low"), (1 + rows[1].Number("gain_low")) * rows[0].Number("rate_high"), 1e-12);
        Assert.Equal(
            rows[1].Number("rate_high"),
            (1 + rows[1].Number("gain_high")) * rows[0].Number("rate_low"),
            1e-12
        );
    }

    // At E = 3 heterodyne detection would give 2 bits, and no binary scheme more than 1.
    [Theory]
    [InlineData("heterodyne,ook", "ook")]
    [InlineData("heterodyne", null)]
    public async Task ARowThatIgnoresHardwareSaysSoAndCannotWin(string schemes, string? winner)
    {
        var answer = await Last($"scheme={schemes}&energy=3&phase-noise=5deg");
        var row = answer.List("rows")[0];
        Assert.Equal(2, row.Number("rate"), 1e-12);
        Assert.Equal("ignores phase-noise", row.Text("omission"));
        Assert.Equal(winner, answer.List("winners").Length == 0 ? null : Leaders(answer).Single());
    }

    [Fact]
    public async Task NobodyWinsWhereARivalHasNoRate()
    {
        var answer = await Last("scheme=heterodyne,ppm&energy=4&modes=64&dead-time=0.1&codewords=10");
        var gap = answer.List("left_out").Single();
        Assert.Equal("ppm", gap.Text("scheme"));
        Assert.Contains("256 signal and noise photons", gap.Text("obstacle"), StringComparison.Ordinal);
        Assert.Equal(JsonValueKind.Null, answer.List("winners").Single().GetProperty("leaders").ValueKind);
    }

    [Fact]
    public async Task TheDownloadsHoldTheRowsAndTheirConditions()
    {
        const string Query = $"scheme=pppm-bound,dolinar,pppm&energy=0.1,0.5&slot=1ns&{Drifting}";
        var rates = (await Last(Query)).List("rows").Select(row => row.GetProperty("rate").GetRawText());
        var csv = (await _explorer.Get($"api/compare?{Query}&format=csv")).Body.TrimEnd().Split('\n');
        var header = csv[0].Split(',');
        Assert.Distinct(header);
        Assert.Equal(rates, csv.Skip(1).Select(line => line.Split(',')[header.IndexOf("rate")]));

        var svg = await _explorer.Get($"api/compare?{Query}&format=svg&view=rate,gain&rival=dolinar&per-second");
        var words = XDocument.Parse(svg.Body).Root?.Value;
        Assert.All(["rate (bit/s)", "gain over BPSK, Dolinar", "phase-noise 5deg", "bound lacks points"], text =>
            Assert.Contains(text, words, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("energy=0.1&rival=ook", "rival", "one of the schemes compared: dolinar, ppm")]
    [InlineData("energy=0.1&steps=4", "steps", "does not apply")]
    [InlineData("energy=0.1&view=pie", "view", "format=svg")]
    [InlineData("energy=0.1&format=svg", "energy", "a range")]
    [InlineData("energy=0.1,1&format=svg&view=loudness", "view", "one of rate")]
    [InlineData("energy=0.1,1&format=svg&per-second", "per-second", "needs --slot")]
    public async Task NothingInAQueryIsIgnored(string query, string flag, string fragment) =>
        (await _explorer.Get("api/compare?scheme=dolinar,ppm&" + query)).AssertRefused(
            HttpStatusCode.BadRequest,
            flag,
            fragment
        );

    // Those at any peak power.
    private static IEnumerable<string?> Leaders(JsonElement answer) =>
        answer.List("winners").Single().List("leaders")[0].EnumerateArray().Select(name => name.GetString());

    private async Task<JsonElement> Last(string query)
    {
        var answer = await _explorer.Get("api/compare?" + query);
        Assert.True(answer.Status == HttpStatusCode.OK, answer.Body);
        return answer.Lines[^1];
    }
}
