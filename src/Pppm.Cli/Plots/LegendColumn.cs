using ScottPlot;
using SkiaSharp;

namespace Pppm.Cli.Plots;

/// <summary>The legend of a whole figure. It stands beside the panels, where it cannot cover a curve.</summary>
internal sealed class LegendColumn
{
    private const float Sample = 34;
    private const float Gap = 8;
    private const float TextWidth = 236;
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
                .GroupBy(entry => entry.Label, entry => entry.Pen)
                .Select(alike => (Lettering.Wrap(alike.Key, TextWidth), Merged([.. alike]))),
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
        // A paint keeps a line's dashes, which Skia's SVG writer then complains of on standard error.
        using Paint linePaint = Paint.NewDisposablePaint();
        using Paint markerPaint = Paint.NewDisposablePaint();
        float y = top + (Lettering.LineHeight / 2);
        foreach ((List<string> lines, Pen pen) in _entries)
        {
            Drawing.DrawLine(canvas, linePaint, new PixelLine(left, y, left + Sample, y), pen.Line);
            Drawing.DrawMarker(canvas, markerPaint, new Pixel(left + (Sample / 2), y), pen.Marker);
            foreach (string line in lines)
            {
                Lettering.Draw(canvas, line, left + Sample + Gap, y);
                y += Lettering.LineHeight;
            }
        }
    }

    // A simulation's markers and its theory's line share one entry.
    private static Pen Merged(List<Pen> pens) =>
        new(
            pens.FirstOrDefault(pen => pen.Line.IsVisible, pens[0]).Line,
            pens.FirstOrDefault(pen => pen.Marker.IsVisible, pens[0]).Marker
        );

    private static Pen WithMarker(Pen pen)
    {
        pen.Marker.IsVisible = true;
        return pen;
    }
}
