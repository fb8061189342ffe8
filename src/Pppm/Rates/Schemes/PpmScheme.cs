using Pppm.Rates.Models;

namespace Pppm.Rates.Schemes;

/// <summary>One pulse in N slots, with no network and no sign: c(S) log2(N) / N without noise.</summary>
internal sealed class PpmScheme() : BlockScheme("ppm", "one pulse in N slots, click detector", CountingModel.Instance)
{
    internal override int MostModes(OperatingPoint point) => (int)Math.Min(point.MaxModes, point.MaxPeakToMean);

    protected override int MaxPulses(OperatingPoint point) => 1;

    protected override double PeakToMean(Link link) => link.Modes;
}
