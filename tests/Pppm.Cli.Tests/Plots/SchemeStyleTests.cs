using Pppm.Cli.Plots;
using Pppm.Rates;
using SkiaSharp;

namespace Pppm.Cli.Tests.Plots;

public class SchemeStyleTests
{
    // Linear RGB as seen with normal vision, protanopia, deuteranopia and tritanopia: Machado, Oliveira and Fernandes,
    // "A physiologically-based model for simulation of color vision deficiency" (2009).
    private static readonly double[][] Visions =
    [
        [1, 0, 0, 0, 1, 0, 0, 0, 1],
        [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052],
        [0.367, 0.861, -0.228, 0.280, 0.673, 0.047, -0.012, 0.043, 0.969],
        [1.256, -0.077, -0.179, -0.078, 0.931, 0.148, 0.005, 0.691, 0.304],
    ];

    private static readonly SchemeStyle[] Styles = [.. SchemeCatalogue.All.Select(SchemeStyle.Of)];

    private static IEnumerable<(SchemeStyle First, SchemeStyle Second)> Pairs =>
        Styles.SelectMany((first, index) => Styles.Skip(index + 1).Select(second => (first, second)));

    [Fact]
    public void EverySchemeHasAProperNameOfItsOwn() =>
        Assert.Distinct(Styles.Select(style => style.Title).Concat(SchemeCatalogue.All.Select(scheme => scheme.Name)));

    // A CIE76 distance of 2.3 is just noticeable.
    [Fact]
    public void ColoursStayApartWithColourBlindness() =>
        Assert.All(Pairs.SelectMany(_ => Visions, (pair, vision) => (pair, vision)), each =>
        {
            var differences = Lab(each.pair.First, each.vision)
                .Zip(Lab(each.pair.Second, each.vision), (a, b) => a - b);
            Assert.InRange(Math.Sqrt(differences.Sum(step => step * step)), 15, 300);
        });

    [Fact]
    public void CurvesStayApartInGreyscale()
    {
        Assert.All(Pairs.Where(pair => pair.First.Dash == pair.Second.Dash), pair =>
            Assert.InRange(Math.Abs(Lab(pair.First, Visions[0])[0] - Lab(pair.Second, Visions[0])[0]), 13, 100)
        );
        Assert.Distinct(
            SchemeCatalogue.All.Where(scheme => scheme.CanBeSimulated).Select(scheme => SchemeStyle.Of(scheme).Marker)
        );
    }

    [Fact]
    public void ASchemeKeepsItsColourAmongOtherCurves()
    {
        Series Curve(int index) => new($"{index}", [1], [1]) { Look = Styles[index / 2] };
        Series[] series = [.. Enumerable.Range(0, 2 * Styles.Length).Reverse().Select(Curve)];
        Palette palette = new([new LinePanel(new(""), new(""), series)]);
        Assert.All(series, each => Assert.Equal(each.Look?.Colour, palette.For(each).Line.Color.ToHex()));
    }

    private static double[] Lab(SchemeStyle style, double[] vision)
    {
        static double Linear(byte level) => level <= 10 ? level / 3294.6 : Math.Pow((level + 14.025) / 269.025, 2.4);
        static double Root(double share) => share > 0.008856 ? Math.Cbrt(share) : (7.787 * share) + (16.0 / 116);
        static double[] Apply(double[] matrix, double[] vector) =>
            [.. matrix.Chunk(3).Select(row => Math.Clamp(row.Zip(vector, (a, b) => a * b).Sum(), 0, 1))];

        // To XYZ over that of white.
        double[] toXyz = [0.4339, 0.3762, 0.1899, 0.2126, 0.7152, 0.0722, 0.0177, 0.1095, 0.8728];
        var colour = SKColor.Parse(style.Colour);
        double[] seen = Apply(vision, [Linear(colour.Red), Linear(colour.Green), Linear(colour.Blue)]);
        double[] roots = [.. Apply(toXyz, seen).Select(Root)];
        return [(116 * roots[1]) - 16, 500 * (roots[0] - roots[1]), 200 * (roots[1] - roots[2])];
    }
}
