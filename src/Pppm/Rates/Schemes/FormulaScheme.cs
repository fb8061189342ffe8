using Pppm.Numerics;
using Pppm.Optics;
using static Pppm.Numerics.Stable;

namespace Pppm.Rates.Schemes;

/// <summary>The limits that depend on the detected energy alone.</summary>
internal sealed class FormulaScheme(string name, string summary, double? peakToMean, Func<double, double> rate)
    : Scheme(name, summary, [Imperfection.Efficiency], immuneTo: [.. Imperfection.OfNetwork, .. Imperfection.OfLoop])
{
    public static FormulaScheme Holevo { get; } =
        new("holevo", "the limit for any code and receiver", null, HolevoLimit) { Role = SchemeRole.Limit };

    public static FormulaScheme HolevoBpsk { get; } =
        new("holevo-bpsk", "the limit for a BPSK transmitter", 1, e => Entropy.H2(Click(2 * e) / 2))
        {
            Role = SchemeRole.Limit,
        };

    public static FormulaScheme Homodyne { get; } =
        new("homodyne", "Gaussian modulation, one quadrature measured", null, e => Log1P(4 * e) / (2 * Ln2))
        {
            Role = SchemeRole.Coherent,
        };

    public static FormulaScheme Heterodyne { get; } =
        new("heterodyne", "Gaussian modulation, both quadratures measured", null, e => Log1P(e) / Ln2)
        {
            Role = SchemeRole.Coherent,
        };

    /// <summary>(1+E) log2(1+E) - E log2 E for E above 0, regrouped so that nothing cancels at high energy.</summary>
    public static double HolevoLimit(double energy) => (Log1P(energy) + (energy * Log1P(1 / energy))) / Ln2;

    // Gaussian modulation has no peak.
    internal override bool Fits(OperatingPoint point) => double.IsInfinity(point.MaxPeakToMean);

    internal override string? ClosedFormObstacle(OperatingPoint point) => null;

    internal override RateResult Plan(OperatingPoint point)
    {
        var detected = point.Energy * point.Hardware.Efficiency;
        return new(this, point, detected > Darkness ? rate(detected) : 0) { PeakToMean = peakToMean };
    }
}
