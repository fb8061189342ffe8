using System.Globalization;
using System.Numerics;
using System.Xml.Linq;

namespace Pppm.Cli.Tests.Commands;

public sealed class DesignCommandTests
{
    [Fact]
    public void RanksWhatCanBeBuiltWithHolevoAsAYardstick()
    {
        var rows = Tool.Rows("design --energy 0.1 --max-modes 64 --max-peak-to-mean 8");
        Assert.Equal(
            ("multipulse", 64, 8, 192),
            (
                rows[0].GetProperty("scheme").GetString(),
                rows[0].Number("modes"),
                rows[0].Number("peak_to_mean"),
                rows[0].Number("beam_splitters")
            )
        );
        Assert.Equal(0.2836, rows[0].Number("rate"), 5e-5);
        Assert.Equal((1.1 * Math.Log2(1.1)) - (0.1 * Math.Log2(0.1)), rows[0].Number("holevo"), 1e-14);
        Assert.DoesNotContain(rows, row =>
            row.GetProperty("scheme").GetString() is "holevo" or "holevo-bpsk" or "homodyne"
        );
    }

    [Fact]
    public void TheNetlistRebuildsTheHadamardTransform()
    {
        using var folder = new ScratchFolder();
        Tool.Rows("design --energy 0.1 --max-peak-to-mean 2 --netlist", folder["network.csv"]);
        var lines = File.ReadAllLines(folder["network.csv"]);
        Assert.Equal("stage,port_a,port_b,reflectivity,phase", lines[0]);
        var splitters = lines
            .Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
            .OrderBy(cells => cells[0])
            .ToList();
        for (var column = 0; column < 16; column++)
        {
            var light = new Complex[16];
            light[column] = 1;
            foreach (var cells in splitters)
            {
                var a = (int)cells[1];
                var b = (int)cells[2];
                var r = Math.Sqrt(cells[3]);
                var t = Math.Sqrt(1 - cells[3]);
                (light[a], light[b]) = (
                    (t * light[a]) + (r * light[b]),
                    Complex.FromPolarCoordinates(1, cells[4]) * ((t * light[b]) - (r * light[a]))
                );
            }

            Assert.All(light.Index(), row =>
                Assert.Equal(0, Complex.Abs(row.Item - (Math.Pow(-1, int.PopCount(row.Index & column)) / 4)), 1e-14)
            );
        }
    }

    [Fact]
    public void AWinnerWithoutANetworkIsNamedAndTheNextOneDrawn()
    {
        using var folder = new ScratchFolder();
        var run = Tool.Run(
            "design --energy 0.1 --max-modes 8 --netlist",
            folder["network.svg"],
            "--plot",
            folder["peak.png"]
        );
        Assert.Contains("ternary, has no network", run.Error, StringComparison.Ordinal);
        Assert.Equal(
            12,
            XDocument.Load(folder["network.svg"]).Descendants().Count(element => element.Name.LocalName == "g")
        );
        Assert.Equal(["network.svg", "peak.png"], folder.Names);
    }

    [Fact]
    public void ARangeListsDevicesByTheirWorstShortfall()
    {
        using var folder = new ScratchFolder();
        var rows = Tool.Rows("design --energy 0.03:0.12:5 --max-peak-to-mean 2 --plot", folder["range.svg"]);
        var best = Tool.Rows($"design --energy {rows[0].Number("energy"):R} --max-peak-to-mean 2")[0].Number("rate");
        Assert.Equal(1 - (rows[0].Number("rate") / best), rows[0].Number("worst_shortfall"), 1e-9);
        Assert.Equal(
            rows.Select(row => row.Number("worst_shortfall")).Order(),
            rows.Select(row => row.Number("worst_shortfall"))
        );
    }

    [Fact]
    public void AToleranceIsInTheUnitOfItsFlag()
    {
        var rows = Tool.Rows("design --energy 0.05 --scheme hadamard --tolerances --codewords 2000 --seed 1");
        var loss = rows.Single(row => row.GetProperty("imperfection").GetString() == "stage-loss").Number("tolerance");
        var rates = Tool.Rows($"rate --scheme hadamard,dolinar --energy 0.05 --modes 16 --stage-loss {loss:R}dB");
        Assert.Equal(12, rows.Length);
        Assert.All(rows, row =>
            Assert.Matches("^(dolinar|kennedy|homodyne-bpsk)$", row.GetProperty("rival").GetString())
        );
        Assert.Equal(rates[0].Number("rate"), rates[1].Number("rate"), 1e-8);
    }

    [Fact]
    public void WhereDolinarWinsThereAreNoTolerances()
    {
        var run = Tool.Run("design --energy 0.5 --max-peak-to-mean 1 --tolerances --format json");
        Assert.Empty(run.Rows);
        Assert.Contains("No tolerances", run.Error, StringComparison.Ordinal);
    }
}
