using Pppm.Receivers;
using static Pppm.Numerics.Stable;

namespace Pppm.Rates;

/// <summary>What one click says: ln of its likelihood with a pulse on its port over that without, and the bias of its sign.</summary>
internal readonly record struct PortOdds(double LogOdds, double Bias);

/// <summary>What two clicks say of a codeword with a pulse on each, where that is not the product of their odds.</summary>
/// <param name="LogOdds">ln of the likelihood over that with both ports dark, averaged over signs.</param>
/// <param name="BothRight">The factor for a codeword with both signs as read. The four factors average 1.</param>
/// <param name="LowerWrong">The factor when only the lower port's sign differs.</param>
/// <param name="UpperWrong">The factor when only the upper port's sign differs.</param>
/// <param name="BothWrong">The factor when both differ.</param>
internal readonly record struct PairOdds(
    double LogOdds,
    double BothRight,
    double LowerWrong,
    double UpperWrong,
    double BothWrong
)
{
    public static PairOdds Independent(PortOdds lower, PortOdds upper) =>
        new(
            lower.LogOdds + upper.LogOdds,
            (1 + lower.Bias) * (1 + upper.Bias),
            (1 - lower.Bias) * (1 + upper.Bias),
            (1 + lower.Bias) * (1 - upper.Bias),
            (1 - lower.Bias) * (1 - upper.Bias)
        );

    public static PairOdds Combined(double logOdds, double signalShare, double bias) =>
        new(
            logOdds,
            2 * (signalShare + bias),
            2 * (1 - signalShare),
            2 * (1 - signalShare),
            2 * Math.Max(signalShare - bias, 0)
        );
}

/// <summary>The odds of the clicks in detections of one pattern, with their times known or averaged out.</summary>
internal abstract class ClickOdds(PortModel model)
{
    protected PortModel Model { get; } = model;

    protected double Dark { get; } = Math.Max(model.Dark, model.DarkFloor);

    /// <summary>The odds for a number of clicks, and for whether the combining stage stayed silent.</summary>
    public static ClickOdds For(PortModel model, int maxPulses, int clicks, bool silent) =>
        model.Link.Kind == ReceiverKind.Combining && clicks == 2
            ? new CombinedOdds(model, silent)
            : new SeparateOdds(model, maxPulses, clicks);

    /// <summary>A click's odds under a codeword of that many pulses, its time unknown.</summary>
    public abstract PortOdds Port(int pulses);

    /// <summary>The odds of click number <paramref name="index"/>, the times known.</summary>
    public abstract PortOdds Port(int pulses, ReadOnlySpan<Click> clicks, int index);

    /// <summary>The joint odds of two clicks, their times unknown; null if they are the product.</summary>
    public abstract PairOdds? Pair();

    /// <summary>The joint odds of two clicks, their times known; null if they are the product.</summary>
    public abstract PairOdds? Pair(ReadOnlySpan<Click> clicks);

    /// <summary>ln of the pattern's chance on given dark ports, over that of no click at all.</summary>
    public abstract double LogDarkOdds { get; }

    protected double LogOddsOfDarkClicks(int clicks) => clicks * LogClickOdds(Dark);
}
