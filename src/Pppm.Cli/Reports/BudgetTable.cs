using System.Globalization;
using Pppm.Coding.Mapping;
using Pppm.Formats.Units;
using Pppm.Planning;
using Pppm.Rates;
using Pppm.Receivers;
using static Pppm.Cli.Reports.TextTable;

namespace Pppm.Cli.Reports;

/// <summary>A link budget and its bit rates, laid out for people.</summary>
internal static class BudgetTable
{
    public static void Write(TextWriter writer, string name, OperatingPoint point, IReadOnlyList<BudgetRow> rows)
    {
        LinkBudget link = rows[0].Link;
        bool sweeps = rows.Any(row => row.Link != link);
        (string unit, double metres) = DistanceUnit(rows);
        writer.WriteLine($"{name}: {(sweeps ? "" : $"{Short(link.Path.Distance / metres)} {unit}, ")}{Signal(link)}\n");
        if (!sweeps)
        {
            WriteLines(writer, link);
            writer.WriteLine(
                point.Hardware.Guard == 0
                    ? $"\nE = {Short(link.Energy)} photons per mode"
                    : $"\n{Short(link.Energy)} photons per slot; modes also get the light of their guard slots"
            );
        }

        writer.WriteLine($"Receiver, per slot: {RateRows.Conditions(point)}\n");
        TextTable.Write(
            writer,
            [
                .. rows.GroupBy(row => row.Link)
                    .SelectMany(atDistance => atDistance.OrderByDescending(row => row.BitRate.Value)),
            ],
            [
                new(unit, row => sweeps ? Short(row.Link.Path.Distance / metres) : null),
                new("dBm", row => sweeps ? $"{row.Link.ReceivedDbm:F2}" : null),
                .. RateRows.ParameterColumns(rows, row => row.Design),
                new Column<BudgetRow>("bit rate", row => Prefixed(row.BitRate.Value, "bit/s")),
                new("95% interval", row =>
                    row.IsSimulated
                        ? $"[{Prefixed(row.BitRate.Low, "bit/s")}, {Prefixed(row.BitRate.High, "bit/s")}]"
                        : null
                ),
                new("bits/mode", row => Fixed(row.Estimate.Rate.Value, row.IsSimulated ? 4 : 6)),
                .. RateRows.MeritColumns<BudgetRow>(row => row.Design, row => row.Estimate.Rate.Value).Take(2),
                new("weights", row => RateRows.WeightsText(row.Design), AlignLeft: true),
                new("note", row => row.Note, AlignLeft: true),
            ]
        );
        WriteStandard(
            writer,
            [.. rows.DistinctBy(row => row.Link)],
            point,
            row => sweeps ? Short(row.Link.Path.Distance / metres) : null,
            unit
        );
        if (Method(rows) is { } method)
        {
            writer.WriteLine($"\n{method}");
        }
    }

    /// <summary>The unit that suits the longest distance, and its length in metres.</summary>
    public static (string Symbol, double Metres) DistanceUnit(IEnumerable<BudgetRow> rows) =>
        rows.Max(row => row.Link.Path.Distance) switch
        {
            >= 0.05 * Unit.AstronomicalUnit => ("AU", Unit.AstronomicalUnit),
            >= 1000 => ("km", 1000),
            _ => ("m", 1),
        };

    public static string Signal(LinkBudget link) =>
        $"{Prefixed(link.Power, "W", Short)} at {Short(link.Wavelength * 1e9)} nm, "
        + $"slots of {Prefixed(link.SlotSeconds, "s", Short)}";

    /// <summary>What is needed to repeat the simulated rows, if there are any.</summary>
    public static string? Method(IEnumerable<BudgetRow> rows) =>
        rows.FirstOrDefault(row => row.IsSimulated)?.Estimate.Simulated is { } run
            ? $"Rates with a 95% interval are simulated: {run.Codewords} codewords each, seed {run.Options.Seed}."
        : rows.FirstOrDefault(row => row.Standard?.Margin.Width > 0) is { } row
            ? $"The margin is simulated, with seed {row.Seed}."
        : null;

    private static void WriteStandard(
        TextWriter writer,
        List<BudgetRow> links,
        OperatingPoint point,
        Func<BudgetRow, string?> distance,
        string unit
    )
    {
        string order = point.Modes is { } modes ? $" of order {modes}" : "";
        string reading = point.NumberResolving ? "photon counts" : "clicks";
        writer.WriteLine($"\nThe fastest CCSDS SCPPM mode{order} that closes the link, as ppm with {reading}:\n");
        TextTable.Write(
            writer,
            links,
            new(unit, distance),
            new("order", row => row.Standard?.Mode.Order.ToString(CultureInfo.InvariantCulture) ?? "none"),
            new("rate", row => row.Standard?.Mode.RateText),
            new("repeat", row => Short(row.Standard?.Mode.Repeat)),
            new("bit rate", row => row.Standard is { } choice ? Prefixed(choice.BitRate, "bit/s") : null),
            new(
                "margin (dB)",
                row => row.Standard is { } choice ? LinkRows.Decibels(choice.Margin) : null,
                AlignLeft: true
            )
        );
    }

    private static void WriteLines(TextWriter writer, LinkBudget link)
    {
        List<(string Name, double? Gain, double Level, double? Watts)> lines =
        [
            ("sent", null, link.SentDbm, link.Power),
        ];
        foreach (Gain gain in link.Lines)
        {
            lines.Add((gain.Name, gain.Decibels, lines[^1].Level + gain.Decibels, null));
        }

        lines.Add(("received", link.ReceivedDbm - link.SentDbm, link.ReceivedDbm, link.ReceivedPower));
        TextTable.Write(
            writer,
            lines,
            new("", line => line.Name, AlignLeft: true),
            new("dB", line => line.Gain is { } gain ? $"{gain:+0.00;-0.00;0.00}" : null),
            new("dBm", line => $"{line.Level:F2}"),
            new("power", line => line.Watts is { } watts ? Prefixed(watts, "W") : null)
        );
    }

    private static string Prefixed(double value, string symbol, Func<double?, int, string?>? digits = null)
    {
        const string Prefixes = "afpnum kMGT";

        // Rounded first, so that 999.96 moves on to the next prefix.
        int step = value == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(value) * 1.00005) / 3);
        step = step is < -6 or > 4 || (step < 0 && symbol == "bit/s") ? 0 : step;
        return $"{(digits ?? Fixed)(value / Math.Pow(1000, step), 4)} {(step == 0 ? "" : Prefixes[step + 6])}{symbol}";
    }
}
