using Pppm.Formats.Rows;
using Pppm.Planning.Paper;
using Pppm.Rates;

namespace Pppm.Cli.Plots;

/// <summary>
/// One point of a figure, and by what share it lies above the scheme that the figure holds it against.
/// </summary>
internal sealed record FigurePoint(RateResult Result, RateCurve? Baseline, double? Gain);

/// <summary>One of the paper's figures, redrawn, with the numbers behind it.</summary>
internal sealed record PaperFigure(string Name, Chart Chart, IReadOnlyList<FigurePoint> Points)
{
    // Every figure then has a point at each power of ten in its range.
    private const int EnergyCount = 241;
    private static readonly Axis PerPhoton = new("bits per photon", Min: 0);

    public static IReadOnlyList<Field<FigurePoint>> Fields { get; } =
    [
        .. RateFields
            .Fields.Where(each =>
                each.Name
                    is "scheme"
                        or "energy"
                        or "modes"
                        or "p"
                        or "weights"
                        or "rate"
                        or "bits_per_photon"
                        or "peak_to_mean"
            )
            .Select(each => each.Of<FigurePoint>(point => point.Result)),
        new("baseline", point => point.Baseline?.Scheme),
        new("gain", point => point.Gain),
    ];

    public static PaperFigure Hadamard()
    {
        double[] energies = RateCurve.Energies(1e-4, 1, EnergyCount);
        Trace[] traces =
        [
            new(RateCurve.Dolinar, energies, SeriesStyle.Limit),
            new(new("holevo"), energies, SeriesStyle.Limit),
            new(new("holevo-bpsk"), energies, SeriesStyle.Limit),
            .. ((int[])[4, 16, 64, 256, 1024, 4096]).Select(modes => new Trace(new("hadamard", modes), energies)),
        ];
        Axis x = EnergyAxis(energies);
        Chart chart = new(
            "Hadamard codes against the Dolinar receiver and the Holevo limits",
            new LinePanel(x, new("rate (bits per mode)", Log: true), Draw(traces, point => point.Result.Rate)),
            new LinePanel(x, PerPhoton, Draw(traces, point => point.Result.BitsPerPhoton))
        );
        return Of(
            "hadamard",
            chart with
            {
                Caption = "Ideal hardware. The paper's Holevo curve is holevo-bpsk.",
            },
            traces
        );
    }

    public static PaperFigure FixedModes()
    {
        double[] energies = RateCurve.Energies(1e-3, 1, EnergyCount);
        Trace[] traces =
        [
            new(RateCurve.Dolinar, energies, SeriesStyle.Limit),
            .. ((int[])[8, 16, 64]).SelectMany(modes =>
                new Trace[]
                {
                    new(new("hadamard", modes), energies, SeriesStyle.DashedLine),
                    new(new("pppm-bound", modes), energies, SeriesStyle.Line, new("hadamard", modes)),
                    new(new("pppm", modes), energies, SeriesStyle.DottedLine, new("hadamard", modes)),
                }
            ),
        ];
        Axis x = EnergyAxis(energies);
        Chart chart = new(
            "PPPM against the Hadamard code at fixed N",
            new LinePanel(x, PerPhoton, Draw(traces, point => point.Result.BitsPerPhoton)) { Height = 1.2 },
            new LinePanel(x, new("gain over hadamard (%)"), Gains(traces)) { Height = 0.8 }
        );
        return Of(
            "fixed-modes",
            chart with
            {
                Caption =
                    "Ideal hardware, the best p at each energy; gains are at equal N. The paper plots pppm-bound; "
                    + "pppm is exact.",
            },
            traces
        );
    }

    public static PaperFigure Transition(IReadOnlyList<Crossover> crossovers)
    {
        double[] energies = RateCurve.Energies(0.05, 0.2, EnergyCount);
        Trace[] traces =
        [
            new(RateCurve.Dolinar, energies, SeriesStyle.Limit),
            .. ((string[])["hadamard", "pppm-bound", "pppm", "multipulse"]).Select(scheme => new Trace(
                new(scheme),
                energies,
                Baseline: RateCurve.Dolinar
            )),
            new(new("ternary"), energies, SeriesStyle.DashedLine, RateCurve.Dolinar),
        ];
        Axis x = EnergyAxis(energies);
        Chart chart = new(
            "Where joint detection stops beating the Dolinar receiver",
            new LinePanel(x, new("rate (bits per mode)"), Draw(traces, point => point.Result.Rate)) { Height = 0.85 },
            new LinePanel(x, new("gain over dolinar (%)"), Gains(traces))
            {
                References = [ReferenceLine.Horizontal(0)],
                Points =
                [
                    .. crossovers.Select(crossover => new LabelledPoint(crossover.Energy, 0, $"{crossover.Energy:F3}")),
                ],
            }
        );
        string peaks = string.Join(
            ", ",
            traces
                .GroupBy(trace => trace.Peaks, trace => trace.Curve.Scheme)
                .Select(alike => $"{alike.Key} ({string.Join(", ", alike)})")
        );
        string caption =
            "Ideal hardware, the best N and p at each energy; multipulse with two pulses. "
            + $"Dots mark the energy at which a code falls behind. Peak-to-mean power: {peaks}.";
        return Of("transition", chart with { Caption = caption }, traces);
    }

    private static PaperFigure Of(string name, Chart chart, Trace[] traces) =>
        new(name, chart, [.. traces.SelectMany(trace => trace.Points)]);

    private static Axis EnergyAxis(double[] energies) =>
        new("energy E (photons per mode)", Log: true, energies[0], energies[^1]);

    private static Series[] Gains(Trace[] traces) =>
        Draw(traces.Where(trace => trace.Baseline is not null), point => 100 * point.Gain);

    private static Series[] Draw(IEnumerable<Trace> traces, Func<FigurePoint, double?> value) =>
        [
            .. traces.Select(trace => new Series(
                trace.Label,
                trace.Energies,
                [.. trace.Points.Select(point => value(point) ?? double.NaN)]
            )
            {
                Style = trace.Style,
                Group = trace.Curve.Modes is { } modes ? $"N = {modes}" : null,
            }),
        ];

    private sealed record Trace(
        RateCurve Curve,
        double[] Energies,
        SeriesStyle Style = SeriesStyle.Line,
        RateCurve? Baseline = null
    )
    {
        public FigurePoint[] Points { get; } =
        [
            .. Energies.Select(energy => new FigurePoint(
                Curve.At(energy),
                Baseline,
                Baseline is null ? null : Curve.GainOver(Baseline, energy)
            )),
        ];

        public string Label => Curve.Modes is { } modes ? $"{Curve.Scheme}, N = {modes}" : Curve.Scheme;

        public string Peaks =>
            string.Join(
                " to ",
                Points
                    .Select(point => point.Result.PeakToMean)
                    .Order()
                    .Where((_, i) => i == 0 || i == Points.Length - 1)
                    .Select(peak => $"{peak:F0}")
                    .Distinct()
            );
    }
}
