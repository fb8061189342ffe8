using System.Numerics;
using System.Text.Json;

namespace Pppm.Cli.Tests.Explorer;

public sealed class JourneyRouteTests : IDisposable
{
    private readonly ExplorerClient _explorer = new();

    public void Dispose() => _explorer.Dispose();

    [Theory]
    [InlineData("scheme=pppm&energy=0.3&modes=16&p=0&seed=5")]
    [InlineData("scheme=multipulse&energy=0.1&pulses=4&phase-noise=10deg&noise=0.01")]
    [InlineData("scheme=dolinar&energy=0.2&seed=18446744073709551615")]
    [InlineData("scheme=ppm&energy=1e-3&modes=2048&seed=2")]
    public async Task ItIsTheFirstCodewordThatItsCommandTraces(string query)
    {
        var journey = (await _explorer.Get("api/journey?" + query)).Json;
        var trace = journey.RunCommand().Out.Split("\n\n")[0].Split('\n', StringSplitOptions.TrimEntries);
        Assert.Equal($"Codeword 1: pulses {journey.Text("sent")} (sign and port)", trace[0]);
        Assert.Equal(
            journey
                .List("rows")
                .Where(row => row.Text("text") is not null)
                .Select(step => $"t = {step.Number("time"):F6}  {step.Text("text")}"),
            trace.Where(line => line.StartsWith("t = ", StringComparison.Ordinal))
        );
        Assert.Equal($"decision: {journey.Text("decision")} ({journey.Text("outcome")})", trace[^1]);
    }

    // Sylvester's matrix has the entries (-1)^popcount(mode & port), and the network undoes it.
    [Fact]
    public async Task TheLightStartsAsAHadamardRowAndEndsOnOnePort()
    {
        var journey = (await _explorer.Get("api/journey?scheme=hadamard&energy=0.25&modes=8&seed=4")).Json;
        var pulse = Events(journey, "sent").Single();
        var port = (int)pulse.Number("port");
        var sign = pulse.Number("sign");
        var stages = Events(journey, "light").Chunk(8).ToList();
        Assert.Equal(4, stages.Count);
        for (var mode = 0; mode < 8; mode++)
        {
            Assert.Equal(
                0.5 * sign * Math.Pow(-1, BitOperations.PopCount((uint)(mode & port))),
                stages[0][mode].Number("real"),
                1e-12
            );
            Assert.Equal(mode == port ? 2 : 0, stages[3][mode].Number("photons"), 1e-12);
        }

        // Each splitter that is drawn keeps the photons of its two ports.
        foreach (var (stage, splitters) in journey.List("splitters").Index())
        {
            var pairs = splitters.Deserialize<int[][]>()!;
            Assert.Equal(Enumerable.Range(0, 8), pairs.SelectMany(pair => pair).Order());
            Assert.All(pairs, pair =>
                Assert.Equal(
                    pair.Sum(each => stages[stage][each].Number("photons")),
                    pair.Sum(each => stages[stage + 1][each].Number("photons")),
                    1e-12
                )
            );
        }
    }

    [Fact]
    public async Task ADecisionIsCorrectOnlyIfItIsTheWholeCodeword()
    {
        var verdicts = new HashSet<bool>();
        for (var seed = 0; seed < 60; seed++)
        {
            var journey = (
                await _explorer.Get($"api/journey?scheme=pppm&energy=0.2&modes=8&p=0.5&noise=0.02&seed={seed}")
            ).Json;
            var correct = journey.GetProperty("correct").GetBoolean();
            Assert.Equal(journey.Text("decision") == $"pulses {journey.Text("sent")}", correct);
            verdicts.Add(correct);
        }

        Assert.Equal(2, verdicts.Count);
    }

    [Fact]
    public async Task TheCsvHasEveryRow()
    {
        const string CodewordTrace = "api/journey?scheme=pppm&energy=0.5&modes=4&seed=1";
        var lines = (await _explorer.Get(CodewordTrace + "&format=csv")).Body.TrimEnd().Split('\n');
        Assert.Equal("event,stage,port,time,sign,real,imaginary,photons,text", lines[0]);
        Assert.Equal(
            (await _explorer.Get(CodewordTrace)).Json.List("rows").Select(row => row.Text("event")),
            lines.Skip(1).Select(line => line.Split(',')[0])
        );
    }

    private static IEnumerable<JsonElement> Events(JsonElement journey, string name) =>
        journey.List("rows").Where(row => row.Text("event") == name);
}
