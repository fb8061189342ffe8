using System.Globalization;
using System.Text.Json;

namespace Pppm.Cli.Tests.Commands;

// Expected rates: the formulas evaluated with SciPy.
public class PaperCommandTests
{
    [Fact]
    public void EachFigureComesInFourFormatsWithTheNumbersDrawn()
    {
        using ScratchFolder scratch = new();
        string folder = scratch["new/figures"];
        ToolRun run = Tool.Run("paper --out", folder);
        Assert.Equal(0, run.ExitCode);
        Assert.Matches(@"\nfails +The final formula", run.Out);
        Assert.Matches(@"\npppm +0\.11289 ", run.Out);
        Assert.Equal(16, Directory.GetFiles(folder).Length);
        foreach (string figure in (string[])["hadamard", "fixed-modes", "transition", "additions"])
        {
            string Text(string extension) => File.ReadAllText(Path.Join(folder, figure + extension));
            Assert.Equal(("PNG", "%PDF"), (Text(".png")[1..4], Text(".pdf")[..4]));
            Assert.Contains("energy E (photons per mode)", Text(".svg"));
        }

        Assert.Equal(
            0.04831470097862973,
            Cell(Path.Join(folder, "hadamard.csv"), "hadamard", 0.01, "64", "rate"),
            1e-11
        );
        Assert.Equal(0.2590477754269732, Cell(Path.Join(folder, "additions.csv"), "pppm", 0.1, "16", "rate"), 1e-10);
        Assert.Equal(
            (0.24897127009786948 / 0.25298936526181737) - 1,
            Cell(Path.Join(folder, "transition.csv"), "hadamard", 0.1, "8", "gain"),
            1e-10
        );
        Assert.Equal(
            0.24102375570666248,
            Cell(Path.Join(folder, "fixed-modes.csv"), "hadamard", 0.1, "16", "rate"),
            1e-10
        );

        // The curves that the paper's captions name.
        string Schemes(string figure) =>
            string.Join(
                ' ',
                File.ReadLines(Path.Join(folder, $"{figure}.csv"))
                    .Skip(1)
                    .Select(line => line.Split(',')[0])
                    .Distinct()
                    .Order()
            );
        Assert.Equal("dolinar hadamard holevo-bpsk", Schemes("hadamard"));
        Assert.Equal("hadamard pppm-bound", Schemes("fixed-modes"));
        Assert.Equal("dolinar hadamard pppm-bound", Schemes("transition"));
    }

    [Fact]
    public void JsonHasTheClaimsThenTheCrossovers()
    {
        JsonElement[] rows = Tool.Rows("paper");
        Assert.Equal("holds", rows[0].GetProperty("verdict").GetString());
        JsonElement pppm = rows.Single(row => row.GetProperty("scheme").GetString() == "pppm");
        Assert.Equal(0.11289, pppm.Number("beats_dolinar_up_to"), 5e-6);
        Assert.Equal(1.081, pppm.Number("beats_dolinar_again_from"), 5e-4);
    }

    [Fact]
    public void AFlagForTheFiguresNeedsThem() => Tool.Run("paper --no-title").AssertRefused(2, "--no-title", "--out");

    [Fact]
    public void AFileInPlaceOfTheFolderIsLeftAlone()
    {
        using ScratchFolder scratch = new();
        Tool.Run("paper --out", scratch.Write("figures", "mine")).AssertRefused(1, "figures", "not a folder");
        Assert.Equal("mine", File.ReadAllText(scratch["figures"]));
    }

    private static double Cell(string path, string scheme, double energy, string modes, string column)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        return Number(
            lines.First(cells =>
                cells[0] == scheme && cells[2] == modes && Math.Abs(Number(cells[1]) - energy) < 1e-12
            )[Array.IndexOf(lines[0], column)]
        );
    }
}
