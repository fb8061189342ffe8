using Pppm.Cli.Reports;
using Pppm.Planning;
using Pppm.Rates;

namespace Pppm.Cli.Plots;

/// <summary>Bit rate against distance, and under it bits per photon, where the schemes come apart.</summary>
internal static class BudgetChart
{
    public static Chart Of(string name, OperatingPoint point, IReadOnlyList<BudgetRow> rows)
    {
        (string unit, double metres) = BudgetTable.DistanceUnit(rows);

        // Either choice makes the received power a straight line.
        Axis x = new($"distance ({unit})", Log: rows[0].Link.Path is FreeSpacePath);
        Series[] Curves(Func<LinkBudget, double> perBitAndMode) =>
            [
                .. rows.OrderBy(row => row.Link.Path.Distance)
                    .GroupBy(row => row.Design.Scheme)
                    .Select(curve =>
                    {
                        double[] Scaled(Func<BudgetRow, double> rate) =>
                            [.. curve.Select(row => rate(row) * perBitAndMode(row.Link))];
                        BudgetRow first = curve.First();
                        string label =
                            RateRows.Name(first.Design)
                            + (
                                first.Design.Omission is null || curve.Key.Role == SchemeRole.Limit
                                    ? ""
                                    : $" ({first.Design.Omission})"
                            );
                        return new Series(
                            label,
                            [.. curve.Select(row => row.Link.Path.Distance / metres)],
                            Scaled(row => row.Estimate.Rate.Value)
                        )
                        {
                            Style =
                                curve.Key.Role == SchemeRole.Limit ? SeriesStyle.Limit
                                : first.IsSimulated ? SeriesStyle.LineAndMarkers
                                : SeriesStyle.Line,
                            Low = first.IsSimulated ? Scaled(row => row.Estimate.Rate.Low) : null,
                            High = first.IsSimulated ? Scaled(row => row.Estimate.Rate.High) : null,
                        };
                    }),
            ];

        string?[] caption =
        [
            $"{BudgetTable.Signal(rows[0].Link)}. Receiver, per slot: {RateRows.Conditions(point)}.",
            point.Modes is null && rows.Any(row => row.Design.Modes is not null)
                ? "The best N at each distance."
                : null,
            BudgetTable.Method(rows),
            rows.Select(row => row.Link.Path.Caveat(row.Link.Wavelength)).FirstOrDefault(caveat => caveat is not null),
        ];
        return new(
            name,
            new LinePanel(x, new("achievable rate (bit/s)", Log: true), Curves(link => link.BitRate(1))),
            new LinePanel(x, new("bits per photon"), Curves(link => 1 / link.Energy))
        )
        {
            Caption = string.Join(' ', caption.OfType<string>()),
        };
    }
}
