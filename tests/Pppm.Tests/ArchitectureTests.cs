using System.Text.RegularExpressions;

namespace Pppm.Tests;

/// <summary>A folder can name another only by its namespace, so the source shows every dependency.</summary>
public sealed partial class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "Numerics",
        "Optics",
        "Codes",
        "Receivers",
        "Rates",
        "Simulation",
        "Coding",
        "Planning",
        "Formats",
    ];
    private static readonly string Library = Repository.PathOf("src/Pppm");

    [Fact]
    public void DependenciesPointOneWay()
    {
        Assert.Empty(Directory.GetDirectories(Library).Select(Path.GetFileName).Except([.. Layers, "bin", "obj"]));
        foreach (var (rank, layer) in Layers.Index().Where(each => Directory.Exists(Path.Join(Library, each.Item))))
        {
            Assert.All(Directory.GetFiles(Path.Join(Library, layer), "*.cs", SearchOption.AllDirectories), file =>
                Assert.Empty(LayersUsedBy(file).Intersect(Layers.Skip(rank + 1)))
            );
        }
    }

    // Simulation scores the samples with the decoder's metric; Receivers makes them.
    [Fact]
    public void WhatDrawsClicksNeverUsesTheTheory()
    {
        var used = Directory
            .GetFiles(Path.Join(Library, "Receivers"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(LayersUsedBy)
            .ToList();
        Assert.Contains("Optics", used);
        Assert.DoesNotContain("Rates", used);
    }

    [Fact]
    public void TheLibraryHasNoConsole() =>
        Assert.DoesNotContain(
            "System.Console",
            typeof(InputException).Assembly.GetReferencedAssemblies().Select(name => name.Name)
        );

    private static IEnumerable<string> LayersUsedBy(string file) =>
        File.ReadLines(file)
            .SelectMany(line => Qualifier().Matches(line.Split("//")[0]))
            .Select(match => match.Groups["layer"].Value)
            .Intersect(Layers);

    [GeneratedRegex(@"\bPppm\.(?<layer>\w+)|(?<![\w.])(?<layer>\w+)\.[A-Z]")]
    private static partial Regex Qualifier();
}
