using Pppm.Cli.Options;
using Pppm.Cli.Plots;
using Pppm.Coding;
using Pppm.Coding.Measurement;
using Pppm.Formats.Rows;
using Pppm.Numerics;
using Pppm.Planning.Paper;
using Pppm.Rates.Models;
using static Pppm.Cli.Reports.TextTable;

namespace Pppm.Cli.Reports;

/// <summary>A measured waterfall as rows and as a table.</summary>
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
    public CodedLink Link => link;

    public CapacityCurve Capacity => capacity;

    public Interval Limit => limit;

    public IReadOnlyList<WaterfallPoint> Points => points;

    public ulong Seed => seed;

    public bool IsComplete { get; init; }

    public IReadOnlyList<Field<WaterfallPoint>> Fields =>
        field ??= [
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

    public string CapacityName =>
        (capacity.IsLowerBound ? "lower bound on the capacity" : "capacity")
        + (
            link.Link.IsNumberResolving
                ? " with photon counts"
                : $" {(capacity.CountsClickTimes ? "with" : "without")} click times"
        );

    // The least energy from which on no frame was lost.
    public string Verdict =>
        points.Reverse().TakeWhile(point => point.Errors == 0).LastOrDefault() is { } least
            ? $"{LinkRows.Decibels(Gap(least.Energy))} dB at E = {Short(least.Energy, 4)}, "
                + $"where the frame error rate is below {Short(least.ErrorRate.High, 2)}"
            : "not found: frames were lost at the highest energy";

    public void WriteTable(TextWriter writer)
    {
        Write(
            writer,
            points,
            new("energy", row => Fixed(row.Energy, 4)),
            new("gap (dB)", row => LinkRows.Decibels(Gap(row.Energy))),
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
                    + $"in frames of {link.FrameCodewords} codewords"
            ),
            ("limit", $"E = {LinkRows.Text(limit)}, where the {CapacityName} equals the code's rate"),
            ("gap", IsComplete ? Verdict : "not known until every energy is measured"),
            ("seed", $"{seed}")
        );
    }

    private Interval Gap(double energy) =>
        new(
            10 * Math.Log10(energy / limit.Value),
            10 * Math.Log10(energy / limit.High),
            10 * Math.Log10(energy / limit.Low)
        );
}
