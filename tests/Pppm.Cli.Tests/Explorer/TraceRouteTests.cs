using System.Numerics;
using System.Text.Json;

namespace Pppm.Cli.Tests.Explorer;

public sealed class TraceRouteTests : IDisposable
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
        var trace = (await _explorer.Get("api/trace?" + query)).Json;
        var printed = trace.RunCommand().Out.Split("\n\n")[0].Split('\n', StringSplitOptions.TrimEntries);
        Assert.Equal($"Codeword 1: pulses {trace.Text("sent")} (sign and port)", printed[0]);
        Assert.Equal(
            trace
                .List("rows")
                .Where(row => row.Text("text") is not null)
                .Select(step => $"t = {step.Number("time"):F6}  {step.Text("text")}"),
            printed.Where(line => line.StartsWith("t = ", StringComparison.Ordinal))
        );
        Assert.Equal($"decision: {trace.Text("decision")} ({trace.Text("outcome")})", printed[^1]);
    }

    // Sylvester's matrix has the entries (-1)^popcount(mode & port), and the network undoes it.
    [Fact]
    public async Task TheLightStartsAsAHadamardRowAndEndsOnOnePort()
    {
        var trace = (await _explorer.Get("api/trace?scheme=hadamard&energy=0.25&modes=8&seed=4")).Json;
        var pulse = Events(trace, "sent").Single();
        var port = (int)pulse.Number("port");
        var sign = pulse.Number("sign");
        var stages = Events(trace, "light").Chunk(8).ToList();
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
        foreach (var (stage, splitters) in trace.List("splitters").Index())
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
            var trace = (
                await _explorer.Get($"api/trace?scheme=pppm&energy=0.2&modes=8&p=0.5&noise=0.02&seed={seed}")
            ).Json;
            var correct = trace.GetProperty("correct").GetBoolean();
            Assert.Equal(trace.Text("decision") == $"pulses {trace.Text("sent")}", correct);
            verdicts.Add(correct);
        }

        Assert.Equal(2, verdicts.Count);
    }

    // The displacement nulls +, and 4 E = 20 photons of − all but surely click.
    [Fact]
    public async Task KennedysSilenceIsADecision()
    {
        var sent = new HashSet<string?>();
        for (var seed = 0; seed < 8; seed++)
        {
            var trace = (await _explorer.Get($"api/trace?scheme=kennedy&energy=5&seed={seed}")).Json;
            Assert.True(trace.GetProperty("correct").GetBoolean());
            Assert.StartsWith($"pulses {trace.Text("sent")}", trace.Text("decision"), StringComparison.Ordinal);
            sent.Add(trace.Text("sent"));
        }

        Assert.Equal(2, sent.Count);
    }

    [Fact]
    public async Task TheCsvHasEveryRow()
    {
        const string Trace = "api/trace?scheme=pppm&energy=0.5&modes=4&seed=1";
        var lines = (await _explorer.Get(Trace + "&format=csv")).Body.TrimEnd().Split('\n');
        Assert.Equal("event,stage,port,time,sign,real,imaginary,photons,text", lines[0]);
        Assert.Equal(
            (await _explorer.Get(Trace)).Json.List("rows").Select(row => row.Text("event")),
            lines.Skip(1).Select(line => line.Split(',')[0])
        );
    }

    private static IEnumerable<JsonElement> Events(JsonElement trace, string name) =>
        trace.List("rows").Where(row => row.Text("event") == name);
}
