using ScottPlot;

namespace Pppm.Cli.Plots;

/// <summary>The look of one curve or reference line.</summary>
internal sealed record Pen(LineStyle Line, MarkerStyle Marker);

/// <summary>Gives every curve of a chart a look of its own, the same in all panels.</summary>
internal sealed class Palette
{
    public const int Capacity = 48;

    // Okabe and Ito's colours without the yellow, which is faint on paper, and two dark ones of Paul Tol's.
    private static readonly string[] Hues =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#332288",
        "#882255",
    ];
    private static readonly float[][] Dashes =
    [
        [],
        [8, 4],
        [2, 3],
        [10, 3, 2, 3],
        [16, 4],
        [8, 3, 2, 3, 2, 3],
    ];

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown,
        MarkerShape.OpenCircle,
        MarkerShape.OpenSquare,
    ];

    private readonly List<string> _groups;
    private readonly List<string> _limits;
    private readonly List<string?> _references;

    public Palette(IReadOnlyList<LinePanel> panels)
    {
        ILookup<bool, string> isLimit = panels
            .SelectMany(panel => panel.Series)
            .ToLookup(series => series.Style == SeriesStyle.Limit, GroupOf);
        _groups = [.. isLimit[false].Distinct()];
        _limits = [.. isLimit[true].Distinct()];
        _references =
        [
            .. panels.SelectMany(panel => panel.References).Select(line => line.Label).OfType<string>().Distinct(),
        ];
        if (_groups.Count > Capacity)
        {
            throw new InputException(
                "plot",
                $"would have {_groups.Count} curves: at most {Capacity} can be told apart. Ask for fewer."
            );
        }
    }

    public Pen For(Series series)
    {
        if (series.Style == SeriesStyle.Limit)
        {
            int limit = _limits.IndexOf(GroupOf(series));
            return new(
                Line(limit < Dashes.Length ? Colors.Black : Colors.Gray, 1.5f, limit),
                Marker(Colors.Black, limit, visible: false)
            );
        }

        int index = _groups.IndexOf(GroupOf(series));
        Color colour = Color.FromHex(Hues[index % Hues.Length]);
        int dash =
            (index / Hues.Length)
            + series.Style switch
            {
                SeriesStyle.DashedLine => 1,
                SeriesStyle.DottedLine => 2,
                _ => 0,
            };
        return new(
            Line(colour, series.Style == SeriesStyle.Markers ? 0 : 2, dash),
            Marker(colour, index, visible: series.Style is SeriesStyle.Markers or SeriesStyle.LineAndMarkers)
        );
    }

    public Pen For(ReferenceLine line) =>
        new(
            Line(
                Color.FromHex(line.Label is null ? "#999999" : "#555555"),
                1.1f,
                1 + (Math.Max(0, _references.IndexOf(line.Label)) % (Dashes.Length - 1))
            ),
            Marker(Colors.Black, 0, visible: false)
        );

    private static string GroupOf(Series series) => series.Group ?? series.Label;

    private static LineStyle Line(Color colour, float width, int dash) =>
        new()
        {
            Color = colour,
            Width = width,
            IsVisible = width > 0,
            Pattern =
                dash % Dashes.Length == 0
                    ? LinePattern.Solid
                    : new LinePattern(Dashes[dash % Dashes.Length], 0, $"dash {dash}"),
        };

    private static MarkerStyle Marker(Color colour, int index, bool visible) =>
        new()
        {
            Shape = Shapes[index % Shapes.Length],
            Size = 7,
            FillColor = colour,
            LineColor = colour,
            LineWidth = 1.3f,
            IsVisible = visible,
        };
}
