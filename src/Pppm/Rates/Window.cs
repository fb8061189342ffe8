using Pppm.Numerics;
using static Pppm.Numerics.Stable;

namespace Pppm.Rates;

/// <summary>When a VP detector's first click comes: as a density if it reads continuously, else slice by slice.</summary>
internal sealed class Window(int? steps)
{
    private readonly WindowNode[]? _slices = steps is { } count
        ?
        [
            .. Enumerable
                .Range(0, count)
                .Select(t => new WindowNode((double)t / count, (count - t - 1.0) / count, 1.0 / count)),
        ]
        : null;

    public int? Steps => steps;

    /// <summary>Quadrature nodes, or the slices with the times at which they start.</summary>
    public WindowNode[] Nodes(double scale) => _slices ?? WindowQuadrature.Nodes(scale);

    /// <summary>The chance that a detector that counts at this rate first clicks in the node.</summary>
    public double Chance(double rate, WindowNode node) =>
        Math.Exp(-rate * node.Time) * (steps is null ? rate * node.Weight : Click(rate * node.Weight));

    /// <summary>When a click in the node takes effect.</summary>
    public double End(WindowNode node) => steps is null ? node.Time : node.Time + node.Weight;

    /// <summary>ln of how much likelier a port with a signal is than a dark one to click now, having been silent so far.</summary>
    public double LogOddsNow(double signal, double dark) =>
        steps is { } count ? LogOddsOfClick(signal / count, dark / count) : Log1P(signal / dark);

    /// <summary>ln of the odds of a click with a signal, over those without.</summary>
    public static double LogOddsOfClick(double signal, double dark) =>
        signal < 1 ? Log1P(ExpM1(signal) / Click(dark)) : LogClickOdds(signal + dark) - LogClickOdds(dark);

    /// <summary>The bias of the sign, averaged over the time of the click: (P+ - P-) / (P+ + P-).</summary>
    public double MeanBias(double rate, BiasCurve bias)
    {
        double sum = 0;
        foreach (var node in Nodes(bias.Scale))
        {
            sum += rate * node.Time > 60 ? 0 : Chance(rate, node) * bias.At(node.Unread);
        }

        return sum > 0 ? Math.Min(sum / Click(rate), 1) : 0;
    }
}
