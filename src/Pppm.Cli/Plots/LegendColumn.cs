using ScottPlot;
using SkiaSharp;

namespace Pppm.Cli.Plots;

/// <summary>The legend of a whole figure. It stands beside the panels, where it cannot cover a curve.</summary>
internal sealed class LegendColumn
{
    private const float Sample = 34;
    private const float Gap = 8;
    private const float TextWidth = 210;
    private readonly List<(List<string> Lines, Pen Pen)> _entries;

    public LegendColumn(IReadOnlyList<LinePanel> panels, Palette palette)
    {
        IEnumerable<(string Label, Pen Pen)> curves = panels
            .SelectMany(panel => panel.Series)
            .Select(series =>
                (series.Label, series.X.Count == 1 ? WithMarker(palette.For(series)) : palette.For(series))
            );
        IEnumerable<(string Label, Pen Pen)> references = panels
            .SelectMany(panel => panel.References)
            .Select(line => (line.Label ?? "", palette.For(line)));
        _entries =
        [
            .. curves
                .Concat(references)
                .Where(entry => entry.Label.Length > 0)
                .DistinctBy(entry => entry.Label)
                .Select(entry => (Lettering.Wrap(entry.Label, TextWidth), entry.Pen)),
        ];
        Width = _entries
            .SelectMany(entry => entry.Lines)
            .Select(line => Sample + Gap + Lettering.Width(line))
            .DefaultIfEmpty()
            .Max();
        Height = _entries.Sum(entry => entry.Lines.Count) * Lettering.LineHeight;
    }

    public float Width { get; }

    public float Height { get; }

    public void Draw(SKCanvas canvas, float left, float top)
    {
        using Paint paint = Paint.NewDisposablePaint();
        float y = top + (Lettering.LineHeight / 2);
        foreach ((List<string> lines, Pen pen) in _entries)
        {
            Drawing.DrawLine(canvas, paint, new PixelLine(left, y, left + Sample, y), pen.Line);
            Drawing.DrawMarker(canvas, paint, new Pixel(left + (Sample / 2), y), pen.Marker);
            foreach (string line in lines)
            {
                Lettering.Draw(canvas, line, left + Sample + Gap, y);
                y += Lettering.LineHeight;
            }
        }
    }

    private static Pen WithMarker(Pen pen)
    {
        pen.Marker.IsVisible = true;
        return pen;
    }
}
