using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;

namespace Pppm.Cli.Plots;

/// <summary>Draws the cells and the colour bar of a <see cref="HeatMapPanel"/>.</summary>
internal sealed class HeatMap(HeatMapPanel panel)
{
    private const int MaxCells = 256;

    // Viewers blur a small bitmap when they enlarge it.
    private const int BitmapSide = 768;
    private const float BarGap = 16;
    private const float BarWidth = 16;

    private readonly AxisScale _colour = new(panel.Colour, panel.Values.Cast<double>(), margin: 0);
    private readonly int _rows = panel.Values.GetLength(0);
    private readonly int _columns = panel.Values.GetLength(1);

    public AxisScale X => CellScale(_columns);

    public AxisScale Y => CellScale(_rows);

    /// <summary>What a reader must know when the grid is finer than the picture.</summary>
    public string? Note =>
        Math.Max(_rows, _columns) > MaxCells ? "Each cell shows the largest of the values that it covers." : null;

    /// <summary>The room that the colour bar takes to the right of a panel of this height.</summary>
    public float BarRoom(float height) => BarGap + BarWidth + Frame.Thickness(_colour, panel.Colour.Label, height);

    public void AddTo(Plot plot)
    {
        int down = Math.Clamp(_rows, 1, MaxCells);
        int across = Math.Clamp(_columns, 1, MaxCells);
        double?[,] largest = new double?[down, across];
        for (int row = 0; row < _rows; row++)
        {
            for (int column = 0; column < _columns; column++)
            {
                ref double? cell = ref largest[(long)row * down / _rows, (long)column * across / _columns];
                cell = _colour.CanShow(panel.Values[row, column])
                    ? Math.Max(cell ?? double.MinValue, panel.Values[row, column])
                    : cell;
            }
        }

        // ScottPlot cannot draw a map without a single value.
        if (largest.Cast<double?>().All(cell => cell is null))
        {
            return;
        }

        int tall = BitmapSide / down;
        int wide = BitmapSide / across;
        AddBitmap(plot, down * tall, across * wide, (row, column) =>
            _colour.Position(largest[row / tall, column / wide] ?? double.NaN)
        );
    }

    public void DrawBar(SKCanvas canvas, SKRect area)
    {
        using Frame bar = new(SKRect.Create(area.Right + BarGap, area.Top, BarWidth, area.Height));
        AddBitmap(bar.Plot, MaxCells, (int)BarWidth, (row, _) => (row + 0.5) / MaxCells);
        bar.SetSide(bar.Plot.Axes.Right, _colour);
        bar.Draw(canvas);
        float labelWidth = Lettering.Wrap(panel.Colour.Label, area.Height).Count * Lettering.LineHeight;
        bar.DrawSideLabel(canvas, panel.Colour.Label, area.Right + BarRoom(area.Height) - labelWidth);
    }

    private static AxisScale CellScale(int count) => new(new Axis("", Min: -0.5, Max: count - 0.5), [], margin: 0);

    private static void AddBitmap(Plot plot, int height, int width, Func<int, int, double> shade)
    {
        double[,] pixels = new double[height, width];
        for (int row = 0; row < height; row++)
        {
            for (int column = 0; column < width; column++)
            {
                pixels[height - 1 - row, column] = Math.Clamp(shade(row, column), 0, 1);
            }
        }

        Heatmap map = plot.Add.Heatmap(pixels);
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        map.ManualRange = new ScottPlot.Range(0, 1);
        map.Rectangle = new CoordinateRect(0, 1, 0, 1);
        plot.HideGrid();
    }
}
