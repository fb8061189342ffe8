namespace Pppm.Cli.Tests.Explorer;

/// <summary>The routes and fields of version 1.0.0, which scripts rely on.</summary>
public sealed class ReleasedRouteTests : IDisposable
{
    private const string Link = "scheme=pppm&energy=0.1&modes=4";
    private const string RateFields = "command rows winners.energy winners.schemes left_out unused_flags";

    private readonly ExplorerClient _explorer = new();

    public void Dispose() => _explorer.Dispose();

    [Theory]
    [InlineData("rate?" + Link, RateFields)]
    [InlineData("sweep?" + Link, RateFields)]
    [InlineData("simulate?seed=1&codewords=1&" + Link, "command rows planned")]
    [InlineData("journey?seed=1&" + Link, "command rows modes p splitters sent decision outcome correct note")]
    [InlineData(
        "catalogue",
        "version flags presets.name presets.flags schemes.name schemes.summary schemes.can_be_simulated schemes.role "
            + "schemes.takes hardware.name hardware.label hardware.symbol hardware.note hardware.ideal "
            + "hardware.worsens_downwards hardware.usual"
    )]
    public async Task EachFieldIsStillThere(string request, string fields)
    {
        var answer = (await _explorer.Get("api/" + request)).Json;
        Assert.All(fields.Split(' ').Select(field => field.Split('.')), path =>
            Assert.True((path.Length == 1 ? answer : answer.List(path[0])[0]).TryGetProperty(path[^1], out _))
        );
    }
}
