using Pppm.Cli.Options;
using Pppm.Formats.Rows;
using Pppm.Planning;
using Pppm.Rates;
using static Pppm.Cli.Reports.TextTable;

namespace Pppm.Cli.Reports;

/// <summary>The columns that every command's rows begin with.</summary>
internal static class RateRows
{
    /// <summary>The scheme, whatever varies among the rows, and the chosen parameters.</summary>
    public static IEnumerable<Column<T>> ParameterColumns<T>(IReadOnlyList<T> rows, Func<T, RateResult> design)
    {
        var varied = GridAxis
            .All.Prepend(GridAxis.Energy)
            .Where(axis =>
                axis.Setting is not (Setting.Modes or Setting.P or Setting.AppliedDisplacement)
                && rows.Select(design)
                    .Where(row => axis.AppliesTo(row.Scheme))
                    .Select(row => axis.Get(row.Point))
                    .Distinct()
                    .Skip(1)
                    .Any()
            );
        IEnumerable<Column<RateResult>> columns =
        [
            new("scheme", Name, AlignLeft: true),
            .. varied.Select(axis => new Column<RateResult>(axis.Flag.Name, row =>
                axis.AppliesTo(row.Scheme) ? axis.Text(row.Point, 6) : null
            )),
            new("N", row => Short(row.Modes, 7)),
            new("p", row => row.P is { } p ? $"{p:F4}" : null),
            DisplacementColumn,
        ];
        return columns.Select(column => column.Of(design));
    }

    /// <summary>Bits per photon, the peak-to-mean ratio and the share of the Holevo limit.</summary>
    public static IEnumerable<Column<T>> MeritColumns<T>(Func<T, RateResult> design, Func<T, double?> rate) =>
        [
            new("bits/photon", row => Fixed(RateFields.PerPhoton(design(row), rate(row)), 4)),
            new("peak/mean", row => Short(design(row).PeakToMean, 3)),
            new("of Holevo", row => Percent(RateFields.HolevoShare(design(row), rate(row)))),
        ];

    /// <summary>The weights in use, where there are more than p can say.</summary>
    public static string? WeightsText(RateResult row) =>
        row.Weights is { Count: > 2 } weights
            ? string.Join(
                ' ',
                weights.Index().Where(each => each.Item >= 0.0005).Select(each => $"{each.Index + 1}:{each.Item:F3}")
            )
            : null;

    /// <summary>The scheme with its switches.</summary>
    public static string Name(RateResult row) =>
        row.Scheme.Name
        + (row.Point.Soft ? " soft" : "")
        + (row.Point.ConstantEnvelope ? " constant-envelope" : "")
        + (row.Point.NumberResolving ? " pnr" : "");

    /// <summary>The displacement's power that a receiver applies, or the cap on it.</summary>
    public static Column<RateResult> DisplacementColumn { get; } = new("u²", row => Short(row.AppliedDisplacement, 3));

    /// <summary>Tells which of the rows would gain from photon counts.</summary>
    public static void NoteCountingGains(IEnumerable<RateResult> rows, Action<string> note)
    {
        var gains = rows.DistinctBy(row => row.Scheme)
            .Select(CountingGain.Of)
            .OfType<CountingGain>()
            .Select(gain => $"{(gain.IsExact ? "" : "about ")}{100 * gain.Share:F0}% to {gain.Scheme}")
            .ToList();
        if (gains.Count > 0)
        {
            note($"Photon counts (--pnr) would add {string.Join(", ", gains)}.");
        }
    }

    /// <summary>
    /// The fixed settings and imperfections of a point, in words; axes in <paramref name="except"/> are left out.
    /// </summary>
    public static string Conditions(OperatingPoint point, params IEnumerable<GridAxis> except)
    {
        var set = GridAxis.All.Except(except).Where(axis => axis.IsSet(point)).ToList();
        var words = set.Select(axis => $"{axis.Flag.Name} {axis.Text(point, 4)}");
        return string.Join(
            ", ",
            set.Any(axis => axis.IsHardware)
                ? words
                : words.Append(except.Any(axis => axis.IsHardware) ? "otherwise ideal hardware" : "ideal hardware")
        );
    }
}
