using Pppm.Cli.Input;
using Pppm.Planning.Design;
using Pppm.Rates;
using static Pppm.Cli.Output.TextTable;

namespace Pppm.Cli.Output;

/// <summary>The winner of <c>design</c>, with its tolerance of one imperfection.</summary>
internal sealed record ToleranceRow(RankedDesign Winner, Tolerance Tolerance, ulong Seed)
{
    public static IReadOnlyList<Field<ToleranceRow>> Fields { get; } =
    [
        new("imperfection", row => row.Tolerance.Imperfection.Name),
        new("tolerance", row => row.InFlagUnit(row.Tolerance.Value)),
        new("wins_at", row => row.InFlagUnit(row.Tolerance.Holds)),
        new("loses_at", row => row.InFlagUnit(row.Tolerance.Fails)),
        new("unit", row => row.Unit.Trim()),
        new("simulated", row => row.Tolerance.IsSimulated),
        .. DesignRows.Fields.Select(field =>
            field.Name == "seed"
                ? new(field.Name, row => row.Tolerance.IsSimulated ? row.Seed : null)
                : field.Of<ToleranceRow>(row => row.Winner)
        ),
    ];

    private Setting Setting => Tolerance.Imperfection.Setting;

    private string Unit =>
        Setting switch
        {
            Setting.StageLoss => " dB",
            Setting.Noise => " counts per window",
            Setting.PhaseNoise => " rad",
            Setting.DeadTime or Setting.FeedbackDelay => " of the window",
            Setting.MaxDisplacement => " photons per window",
            _ => "",
        };

    public static void WriteTable(TextWriter writer, IReadOnlyList<ToleranceRow> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        writer.WriteLine(
            $"\nWhere {DesignRows.Label(rows[0].Winner.Design)} stops beating dolinar, as one imperfection worsens for both:\n"
        );
        Write(
            writer,
            rows,
            new("imperfection", row => row.Tolerance.Imperfection.Name, AlignLeft: true),
            new("tolerance", row => row.Verdict(), AlignLeft: true),
            new("basis", row => row.Basis(), AlignLeft: true)
        );
        writer.Write(
            rows.Any(row => row.Tolerance.IsSimulated) ? $"\nThe simulations used seed {rows[0].Seed}.\n" : ""
        );
    }

    private double? InFlagUnit(double? value) =>
        Setting == Setting.StageLoss && value is { } share ? GridAxis.Decibels(share) : value;

    private string Verdict()
    {
        var falls = Setting is Setting.Efficiency or Setting.Visibility or Setting.MaxDisplacement;
        var degrees =
            Setting == Setting.PhaseNoise && Tolerance.Value is { } angle
                ? $" ({Short(double.RadiansToDegrees(angle), 3)} deg)"
                : "";
        return Tolerance.Value is { } value
                ? $"{(falls ? "at least" : "at most")} {Short(InFlagUnit(value), Tolerance.IsSimulated ? 2 : 4)}{Unit}{degrees}"
            : Tolerance.AlwaysHolds ? $"none: still wins at {Short(InFlagUnit(Tolerance.Holds), 3)}{Unit}"
            : $"undecided beyond {Short(InFlagUnit(Tolerance.Holds), 3) ?? "no cap"}{Unit}";
    }

    private string Basis() =>
        !Tolerance.IsSimulated ? "closed form"
        : Tolerance.Fails is null ? "simulated"
        : $"simulated: wins at {Short(InFlagUnit(Tolerance.Holds), 3) ?? "no cap"}, loses at {Short(InFlagUnit(Tolerance.Fails), 3)}";
}
