using Pppm.Cli.Options;
using Pppm.Cli.Plots;
using Pppm.Coding;
using Pppm.Coding.Measurement;
using Pppm.Formats.Rows;
using Pppm.Numerics;
using static Pppm.Cli.Reports.TextTable;

namespace Pppm.Cli.Reports;

/// <summary>A measured waterfall as rows, as a table and as a chart.</summary>
/// <param name="link">The code under test.</param>
/// <param name="capacity">What any code could carry.</param>
/// <param name="limit">The energy at which the capacity equals the code's rate.</param>
/// <param name="points">In rising order of energy.</param>
/// <param name="seed">The run's seed.</param>
internal sealed class WaterfallReport(
    CodedLink link,
    CapacityCurve capacity,
    Interval limit,
    IReadOnlyList<WaterfallPoint> points,
    ulong seed
)
{
    public IReadOnlyList<Field<WaterfallPoint>> Fields =>
        [
            .. RateFields.Parameters.Select(each =>
                each.Name == "energy" ? new("energy", row => row.Energy) : each.Of<WaterfallPoint>(_ => link.Design)
            ),
            new("design_energy", _ => link.Link.Energy),
            new("code_rate", row => row.CodeRate),
            new("frames", row => row.Frames),
            new("frame_errors", row => row.Errors),
            new("undetected_errors", row => row.Undetected),
            .. LinkRows.Estimate<WaterfallPoint>("frame_error_rate", row => row.ErrorRate),
            .. LinkRows.Estimate<WaterfallPoint>("goodput", row => row.Goodput),
            .. LinkRows.Estimate<WaterfallPoint>("capacity", row => capacity.At(row.Energy)),
            .. LinkRows.Estimate<WaterfallPoint>("gap_db", row => Gap(row.Energy)),
            new("capacity_energy", _ => limit.Value),
            new("capacity_counts_times", _ => capacity.CountsClickTimes),
            new("capacity_is_lower_bound", _ => capacity.IsLowerBound),
            new("seed", _ => seed),
            .. LinkRows.CodeSettings.Select(each => each.Of<WaterfallPoint>(_ => link)),
        ];

    private string CapacityName =>
        (capacity.IsLowerBound ? "lower bound on the capacity" : "capacity")
        + (capacity.CountsClickTimes ? " with click times" : " without click times");

    // The least energy from which on no frame was lost.
    private string Verdict =>
        points.Reverse().TakeWhile(point => point.Errors == 0).LastOrDefault() is { } least
            ? $"{Decibels(Gap(least.Energy))} dB at E = {Short(least.Energy, 4)}, "
                + $"where the frame error rate is below {Short(least.ErrorRate.High, 2)}"
            : "not found: frames were lost at the highest energy";

    public void WriteTable(TextWriter writer)
    {
        Write(
            writer,
            points,
            new("energy", row => Fixed(row.Energy, 4)),
            new("gap (dB)", row => Decibels(Gap(row.Energy))),
            new("frames", row => $"{row.Frames}"),
            new("lost", row => $"{row.Errors}"),
            new("undetected", row => row.Undetected > 0 ? $"{row.Undetected}" : null),
            new(
                "frame error rate (95%)",
                row =>
                    $"{Short(row.ErrorRate.Value, 3)} [{Short(row.ErrorRate.Low, 2)}, {Short(row.ErrorRate.High, 2)}]",
                AlignLeft: true
            ),
            new("goodput, bits/mode (95%)", row => LinkRows.Text(row.Goodput), AlignLeft: true),
            new("capacity", row => LinkRows.Text(capacity.At(row.Energy)), AlignLeft: true)
        );
        writer.WriteLine();
        LinkRows.WriteLines(
            writer,
            ("link", LinkRows.Describe(link)),
            (
                "code",
                $"{LinkRows.RateText(link.CodeRate, link.Link.Energy)}, "
                    + $"in frames of {link.Options.FrameLength} codewords"
            ),
            ("limit", $"E = {LinkRows.Text(limit)}, where the {CapacityName} equals the code's rate"),
            ("gap", Verdict),
            ("seed", $"{seed}")
        );
    }

    public Chart Chart()
    {
        double[] energies = [.. points.Select(point => point.Energy).Append(limit.Value).Distinct().Order()];
        var axis = new Axis(GridAxis.Energy.Label, Log: energies[^1] > 10 * energies[0]);
        ReferenceLine[] marks = [ReferenceLine.Vertical(limit.Value, "capacity = code rate")];
        var failing = points.Where(point => point.Errors > 0).ToList();
        var clean = points.Where(point => point.Errors == 0).ToList();
        Series[] errors =
        [
            Measured("this code", failing, point => point.ErrorRate),
            new(
                "no frame lost: upper limit",
                [.. clean.Select(point => point.Energy)],
                [.. clean.Select(point => point.ErrorRate.High)]
            )
            {
                Style = SeriesStyle.Markers,
            },
        ];
        var bound = energies.Select(capacity.At).ToList();
        return new(
            $"{link.Design.Scheme}, N = {link.Modes}: a code of {Fixed(link.CodeRate, 4)} bits per mode",
            new LinePanel(axis, new("frame error rate", Log: true), [.. errors.Where(series => series.X.Count > 0)])
            {
                References = marks,
            },
            new LinePanel(
                axis,
                new("goodput (bits per mode)", Min: 0),
                Measured("this code", points, point => point.Goodput),
                new(CapacityName, energies, [.. bound.Select(rate => rate.Value)])
                {
                    Style = SeriesStyle.Limit,
                    Low = bound.Any(rate => rate.Width > 0) ? [.. bound.Select(rate => rate.Low)] : null,
                    High = bound.Any(rate => rate.Width > 0) ? [.. bound.Select(rate => rate.High)] : null,
                },
                new("ideal dolinar", energies, [.. energies.Select(LinkRows.Dolinar)]) { Style = SeriesStyle.Limit }
            )
            {
                References = marks,
            }
        )
        {
            Caption =
                $"Made for {LinkRows.Describe(link)}. {points[0].Frames} frames of {link.Options.FrameLength} "
                + $"codewords at each energy, seed {seed}, 95% intervals. "
                + $"Gap to capacity: {Verdict}.",
        };
    }

    private static Series Measured(
        string label,
        IReadOnlyList<WaterfallPoint> rows,
        Func<WaterfallPoint, Interval> estimate
    ) =>
        new(label, [.. rows.Select(row => row.Energy)], [.. rows.Select(row => estimate(row).Value)])
        {
            Style = SeriesStyle.LineAndMarkers,
            Low = [.. rows.Select(row => estimate(row).Low)],
            High = [.. rows.Select(row => estimate(row).High)],
        };

    private static string Decibels(Interval gap) =>
        $"{gap.Value:F2}" + (gap.Width > 0 ? $" [{gap.Low:F2}, {gap.High:F2}]" : "");

    private Interval Gap(double energy) =>
        new(
            10 * Math.Log10(energy / limit.Value),
            10 * Math.Log10(energy / limit.High),
            10 * Math.Log10(energy / limit.Low)
        );
}
