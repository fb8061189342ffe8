using Pppm.Coding;
using Pppm.Coding.Transfer;
using Pppm.Formats.Rows;
using Pppm.Numerics;
using Pppm.Rates;
using static Pppm.Cli.Reports.TextTable;

namespace Pppm.Cli.Reports;

/// <summary>The fields and lines that the reports of the link's commands share.</summary>
internal static class LinkRows
{
    /// <summary>What decides the code, beside the scheme's parameters.</summary>
    public static IReadOnlyList<Field<CodedLink>> CodeSettings { get; } =
    [
        .. RateFields
            .Settings.Where(field => field.Name is not ("duty" or "soft"))
            .Select(field => field.Of<CodedLink>(link => link.Design)),
        new("margin_db", link => link.Options.Margin),
        new("frame", link => link.Options.FrameLength),
        new("click_times", link => link.Options.UsesTimes),
    ];

    /// <summary>The scheme, the size of the transfer, the command's own fields, and the settings.</summary>
    public static IReadOnlyList<Field<T>> Fields<T>(Func<T, FramePlan> plan, params IEnumerable<Field<T>> own) =>
        [
            .. RateFields.Parameters.Select(field => field.Of<T>(row => plan(row).Link.Design)),
            new("peak_to_mean", row => plan(row).Link.Design.PeakToMean),
            new("bytes", row => plan(row).Bytes),
            new("codewords", row => plan(row).Codewords),
            new("modes_used", row => plan(row).ModesUsed),
            new("frames", row => plan(row).Count),
            .. own,
            .. CodeSettings.Select(field => field.Of<T>(row => plan(row).Link)),
        ];

    public static IReadOnlyList<Field<Delivery>> DeliveryFields(params IEnumerable<Field<Delivery>> own) =>
        Fields<Delivery>(
            row => row.Plan,
            [
                new("frame_errors", row => row.FrameErrors),
                new("intact", row => row.IsIntact),
                new("lost_bytes", row => row.Lost.Select(Text).ToList()),
                new("goodput", row => row.Goodput),
                new("goodput_per_photon", row => row.Goodput / row.Plan.Link.Link.Energy),
                .. own,
            ]
        );

    /// <summary>An estimate as three fields: NAME, NAME_low and NAME_high.</summary>
    public static IEnumerable<Field<T>> Estimate<T>(string name, Func<T, Interval?> estimate) =>
        [
            new(name, row => estimate(row)?.Value),
            new($"{name}_low", row => estimate(row)?.Low),
            new($"{name}_high", row => estimate(row)?.High),
        ];

    /// <summary>The capacity of BPSK with an ideal Dolinar receiver on each mode.</summary>
    public static double Dolinar(double energy) => SchemeCatalogue.Named("dolinar").Rate(new(energy)).Rate;

    public static string Text(ByteRange range) => $"{range.First}-{range.Last}";

    /// <summary>An estimate with its interval, unless it is exact.</summary>
    public static string Text(Interval estimate, int digits = 4) =>
        Fixed(estimate.Value, digits)
        + (estimate.Width > 0 ? $" [{Fixed(estimate.Low, digits)}, {Fixed(estimate.High, digits)}]" : "");

    public static string RateText(Interval rate, double energy) =>
        $"{Text(rate)} bits/mode, {Text(new Interval(rate.Value / energy, rate.Low / energy, rate.High / energy))} "
        + "bits/photon";

    public static string RateText(double rate, double energy) => RateText(new Interval(rate, rate, rate), energy);

    public static string Describe(RateResult design) =>
        $"{RateRows.Name(design)}, E = {Short(design.Point.Energy)}, "
        + $"N = {design.Modes}{(design.P is { } p ? $", p = {Short(p)}" : "")}, "
        + RateRows.Conditions(design.Point with { Modes = null, P = null });

    public static string Describe(CodedLink link) =>
        Describe(link.Design)
        + (link.Options.Margin > 0 ? $", margin {Short(link.Options.Margin, 3)} dB" : "")
        + (link.Options.UsesTimes ? "" : ", no click times");

    public static IEnumerable<(string, string?)> Lines(FramePlan plan) =>
        [
            ("link", Describe(plan.Link)),
            (
                "sent",
                $"{plan.Bytes} bytes in {plan.Count} frame(s), {plan.Codewords} codewords, {plan.ModesUsed} modes, "
                    + $"peak/mean {Short(plan.Link.Design.PeakToMean, 3)}"
            ),
        ];

    public static IEnumerable<(string, string?)> Lines(Delivery delivery) =>
        [
            .. Lines(delivery.Plan),
            (
                "received",
                $"{delivery.FrameErrors} frame(s) lost, "
                    + (delivery.IsIntact ? "SHA-256 hash matches" : "file not written")
            ),
            ("goodput", RateText(delivery.Goodput, delivery.Plan.Link.Link.Energy)),
        ];

    /// <summary>Writes a name and its text on each line. A line without text is left out.</summary>
    public static void WriteLines(TextWriter writer, params IReadOnlyList<(string Name, string? Text)> lines)
    {
        var width = lines.Max(line => line.Name.Length);
        foreach (var (name, text) in lines.Where(line => line.Text is not null))
        {
            writer.WriteLine($"{name.PadRight(width)}  {text}");
        }
    }
}
