using Pppm.Cli.Input;
using Pppm.Rates;
using Pppm.Rates.Schemes;
using static Pppm.Cli.Output.TextTable;

namespace Pppm.Cli.Output;

/// <summary>The fields and columns that every command's rows begin with.</summary>
internal static class RateRows
{
    /// <summary>The scheme and its parameters.</summary>
    public static IReadOnlyList<Field<RateResult>> Parameters { get; } =
    [
        new("scheme", row => row.Scheme.Name),
        new("energy", row => row.Point.Energy),
        new("modes", row => row.Modes),
        new("p", row => row.P),
        new("weights", row => row.Weights),
    ];

    /// <summary>The other settings and the hardware; null where they do not apply to the scheme.</summary>
    public static IReadOnlyList<Field<RateResult>> Settings { get; } =
    [
        new("duty", row => row.Duty),
        new("pulses", row => row.Scheme.Takes.HasFlag(Setting.Pulses) ? row.Weights?.Count : null),
        new("steps", row => row.Point.Steps),
        new("soft", row => row.Scheme.Takes.HasFlag(Setting.Soft) ? row.Point.Soft : null),
        new("constant_envelope", row =>
            row.Scheme.Takes.HasFlag(Setting.ConstantEnvelope) ? row.Point.ConstantEnvelope : null
        ),
        .. Imperfection.All.Select(each => new Field<RateResult>(each.Name.Replace('-', '_'), row =>
            row.Scheme.Takes.HasFlag(each.Setting) ? each.Get(row.Point.Hardware) : null
        )),
    ];

    /// <summary>The fields of a closed-form row.</summary>
    public static IReadOnlyList<Field<RateResult>> Fields { get; } =
    [
        .. FieldsOf<RateResult>(row => row, row => row.Rate),
        new("duality_gap", row => row.DualityGap),
        new("note", row => row.Caveat),
    ];

    /// <summary>The common fields, for rows whose rate may be measured.</summary>
    public static IEnumerable<Field<T>> FieldsOf<T>(Func<T, RateResult> design, Func<T, double?> rate) =>
        [
            .. Parameters.Select(field => field.Of(design)),
            new("rate", row => rate(row)),
            new("bits_per_photon", row => PerPhoton(design(row), rate(row))),
            new("peak_to_mean", row => design(row).PeakToMean),
            new("holevo_share", row => HolevoShare(design(row), rate(row))),
            .. Settings.Select(field => field.Of(design)),
        ];

    /// <summary>The scheme, whatever varies among the rows, and the chosen parameters.</summary>
    public static IEnumerable<Column<T>> ParameterColumns<T>(IReadOnlyList<T> rows, Func<T, RateResult> design)
    {
        var varied = GridAxis
            .All.Prepend(GridAxis.Energy)
            .Where(axis =>
                axis.Setting is not (Setting.Modes or Setting.P)
                && rows.Select(design)
                    .Where(row => row.Scheme.Takes.HasFlag(axis.Setting))
                    .Select(row => axis.Get(row.Point))
                    .Distinct()
                    .Skip(1)
                    .Any()
            );
        IEnumerable<Column<RateResult>> columns =
        [
            new("scheme", Name, AlignLeft: true),
            .. varied.Select(axis => new Column<RateResult>(axis.Flag.Name, row =>
                row.Scheme.Takes.HasFlag(axis.Setting) ? axis.Text(row.Point, 6) : null
            )),
            new("N", row => Short(row.Modes, 7)),
            new("p", row => row.P is { } p ? $"{p:F4}" : null),
        ];
        return columns.Select(column => column.Of(design));
    }

    /// <summary>Bits per photon, the peak-to-mean ratio and the share of the Holevo limit.</summary>
    public static IEnumerable<Column<T>> MeritColumns<T>(Func<T, RateResult> design, Func<T, double?> rate) =>
        [
            new("bits/photon", row => Fixed(PerPhoton(design(row), rate(row)), 4)),
            new("peak/mean", row => Short(design(row).PeakToMean, 3)),
            new("of Holevo", row => Percent(HolevoShare(design(row), rate(row)))),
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
        row.Scheme.Name + (row.Point.Soft ? " soft" : "") + (row.Point.ConstantEnvelope ? " constant-envelope" : "");

    /// <summary>The fixed settings and imperfections of a point, in words; axes in <paramref name="except"/> are left out.</summary>
    public static string Conditions(OperatingPoint point, params IEnumerable<GridAxis> except)
    {
        var set = GridAxis.All.Except(except).Where(axis => point.Settings.HasFlag(axis.Setting)).ToList();
        var words = set.Select(axis => $"{axis.Flag.Name} {axis.Text(point, 4)}");
        return string.Join(
            ", ",
            set.Any(axis => axis.IsHardware)
                ? words
                : words.Append(except.Any(axis => axis.IsHardware) ? "otherwise ideal hardware" : "ideal hardware")
        );
    }

    private static double? PerPhoton(RateResult design, double? rate) =>
        design.Point.Energy > 0 ? rate / design.Point.Energy : null;

    public static double? HolevoShare(RateResult design, double? rate) =>
        design.Point.Energy > 0 ? rate / FormulaScheme.HolevoLimit(design.Point.Energy) : null;
}
