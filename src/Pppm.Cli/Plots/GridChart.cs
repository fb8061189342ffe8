using Pppm.Cli.Options;
using Pppm.Cli.Reports;
using Pppm.Formats.Rows;
using Pppm.Numerics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Cli.Plots;

/// <summary>The rates of a grid, against the axis that has the most values. The other axes make more curves.</summary>
internal sealed class GridChart
{
    private readonly Grid _grid;
    private readonly GridAxis _across;
    private readonly double[] _values;

    /// <summary>The command line, which says what to show.</summary>
    public Arguments? Arguments { get; }

    /// <summary>Refuses a grid that cannot be drawn, before it is computed.</summary>
    public GridChart(Grid grid, Arguments? arguments = null)
    {
        Arguments = arguments;
        if (grid.Swept.Count == 0)
        {
            throw new InputException(
                "plot",
                "needs something to plot against: give a range, such as --energy 0.01:1:50."
            );
        }

        _grid = grid;
        (_across, _values) = grid.Swept.MaxBy(each => each.Values.Length);
        var curves = grid.Schemes.Sum(scheme =>
            OtherAxes(scheme).Aggregate(1, (count, each) => count * each.Values.Length)
        );
        if (curves > ChartFile.MaxCurves)
        {
            throw new InputException(
                "plot",
                $"would have {curves} curves: at most {ChartFile.MaxCurves} can be told apart. Ask for fewer."
            );
        }
    }

    public Chart Of(IEnumerable<RateResult> rows) =>
        Draw("Achievable rate", [.. rows.Select(row => new Sample(row, row.Rate, null))]);

    public Chart Of(IEnumerable<SimulationResult> rows) =>
        Draw(
            "Simulated rate with 95% intervals; lines are theory",
            [
                .. rows.Where(row => row.Codewords > 0)
                    .Select(row => new Sample(
                        row.Design,
                        row.Theory,
                        new(row.Rate, row.RateLow, row.RateHigh),
                        row.IsLowerBound
                    )),
            ]
        );

    private Chart Draw(string title, List<Sample> samples)
    {
        var x = new Axis(_across.Label, Log: _values.Min() > 0 && _values.Max() >= 10 * _values.Min() && !IsEven());
        var rates = new LinePanel(
            x,
            new(
                "rate (bits per mode)",
                Log: x.Log && _across == GridAxis.Energy && samples.All(each => each.Exact is not < 0)
            ),
            Curves(samples, _ => 1)
        );
        var swept = _grid.Swept.Select(each => each.Axis).ToList();
        var caption =
            (swept.Contains(GridAxis.Energy) ? "" : $"E = {TextTable.Short(_grid.First.Energy)} photons per mode, ")
            + RateRows.Conditions(_grid.First, swept)
            + (
                samples.Any(each => each.Design is { Modes: not null, Point.Modes: null })
                    ? "; the best N at each point"
                    : ""
            )
            + (samples.Any(each => each.IsLowerBound) ? "; points without theory are lower bounds" : "");

        // On a log scale the rates lie on top of each other; per photon they come apart.
        List<Panel> panels = [rates];
        if (_across == GridAxis.Energy)
        {
            panels.Add(new LinePanel(x, new("bits per photon"), Curves(samples, each => each.Design.Point.Energy)));
        }

        // Many schemes still crowd there, and come apart against their common limit.
        if (_across == GridAxis.Energy && _grid.Schemes.Count > 4)
        {
            var built = samples.Where(each => each.Design.Scheme.Role != SchemeRole.Limit).ToList();
            panels.Add(
                new LinePanel(
                    x,
                    new("share of the Holevo limit (%)"),
                    Curves(built, each => 0.01 / RateFields.HolevoShare(each.Design, 1) ?? 0)
                )
            );
        }

        return new(title, panels) { Caption = char.ToUpperInvariant(caption[0]) + caption[1..] + "." };
    }

    private bool IsEven() =>
        _values.Length > 2
        && Math.Abs(_values[0] + _values[2] - (2 * _values[1])) < 1e-2 * Math.Abs(_values[1] - _values[0])
        && Math.Abs(_values[^1] - _values[^2]) < 2 * Math.Abs(_values[1] - _values[0]);

    private IEnumerable<(GridAxis Axis, double[] Values)> OtherAxes(Scheme scheme) =>
        _grid.Swept.Where(each => each.Axis != _across && each.Axis.AppliesTo(scheme));

    private string Label(RateResult design) =>
        string.Join(
            ", ",
            OtherAxes(design.Scheme)
                .Select(each =>
                    $"{(each.Axis.Setting == Setting.Modes ? "N" : each.Axis.Flag.Name)} = "
                    + $"{each.Axis.Text(design.Point, 4)}"
                )
                .Prepend(RateRows.Name(design))
        );

    private List<Series> Curves(List<Sample> samples, Func<Sample, double> unit)
    {
        var series = new List<Series>();
        foreach (var curve in samples.GroupBy(each => Label(each.Design)))
        {
            // A scheme that the axis does not touch is a level line.
            var scheme = curve.First().Design.Scheme;
            var points = (
                _across.AppliesTo(scheme)
                    ? curve.Select(each => (X: _across.Get(each.Design.Point) ?? double.NaN, Sample: each))
                    : [(_values.Min(), curve.First()), (_values.Max(), curve.First())]
            )
                .OrderBy(point => point.X)
                .ToList();
            double[] Ordinates(Func<Sample, double?> value) =>
                [
                    .. points.Select(point =>
                        unit(point.Sample) > 0 ? value(point.Sample) / unit(point.Sample) ?? double.NaN : double.NaN
                    ),
                ];
            double[] x = [.. points.Select(point => point.X)];
            var measured = curve.First().Measured is not null;
            if (points.Count(point => point.Sample.Exact is not null) > (measured ? 1 : 0))
            {
                series.Add(
                    new(measured ? curve.Key + ", theory" : curve.Key, x, Ordinates(each => each.Exact))
                    {
                        Style = scheme.Role == SchemeRole.Limit ? SeriesStyle.Limit : SeriesStyle.Line,
                        Group = curve.Key,
                    }
                );
            }

            if (measured)
            {
                series.Add(
                    new(curve.Key, x, Ordinates(each => each.Measured?.Value))
                    {
                        Style = SeriesStyle.Markers,
                        Low = Ordinates(each => each.Measured?.Low),
                        High = Ordinates(each => each.Measured?.High),
                    }
                );
            }
        }

        return series;
    }

    private sealed record Sample(RateResult Design, double? Exact, Interval? Measured, bool IsLowerBound = false);
}
