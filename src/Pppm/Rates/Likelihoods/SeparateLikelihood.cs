using Pppm.Receivers;
using Pppm.Receivers.Vectors;

namespace Pppm.Rates.Likelihoods;

/// <summary>Clicks whose ports are each read by a Dolinar loop of their own, or by none.</summary>
internal sealed class SeparateLikelihood : ClickLikelihood
{
    private readonly int _clicks;
    private readonly TimedPort?[] _timed;
    private readonly double[] _llrsOfCount;

    public SeparateLikelihood(PortModel model, int maxPulses, int clicks)
        : base(model)
    {
        _clicks = clicks;
        _timed = new TimedPort?[maxPulses + 1];
        _llrsOfCount =
        [
            .. Enumerable
                .Range(0, model.Link.IsNumberResolving ? maxPulses + 1 : 0)
                .Select(pulses => SlotTiming.LlrOfCount(model.Signal / Math.Max(pulses, 1), Noise, model.Cells)),
        ];
    }

    public override double LogDarkChance => LogChanceOfDarkClicks(_clicks);

    // After exactly two clicks a constant-envelope receiver undoes the phase shifts, which suits a true pair alone.
    private bool RealignsPair => Model.Link.ConstantEnvelope && _clicks == 2;

    public override PortRatio Port(int pulses) => Averaged(pulses, Model.Alignment(pulses, _clicks));

    public override PortRatio Port(int pulses, ReadOnlySpan<Click> clicks, int index)
    {
        var signal = Model.Signal / pulses;
        if (Model.Link.IsNumberResolving)
        {
            return new(clicks[index].Count * _llrsOfCount[pulses], 0);
        }

        var unread = 1 - clicks[index].Time;
        var timed = _timed[pulses] ??= new(
            Model.Bias(signal, _clicks, Model.Alignment(pulses, _clicks)),
            Model.Timing.LlrNow(signal, Noise)
        );
        return new(timed.LlrNow + (signal * unread), timed.Bias.At(unread));
    }

    public override PairRatio? Pair() =>
        RealignsPair && Averaged(2, 1) is var ratio ? PairRatio.Independent(ratio, ratio) : null;

    public override PairRatio? Pair(ReadOnlySpan<Click> clicks) =>
        RealignsPair ? PairRatio.Independent(Aligned(Port(2, clicks, 0)), Aligned(Port(2, clicks, 1))) : null;

    private PortRatio Aligned(PortRatio ratio) => ratio with { Bias = ratio.Bias / Model.Alignment(2, 2) };

    private PortRatio Averaged(int pulses, double alignment)
    {
        var signal = Model.Signal / pulses;
        var bias = Model.Link.ReadsSigns
            ? Model.Timing.MeanBias(signal + Noise, Model.Bias(signal, _clicks, alignment))
            : 0;
        return new(SlotTiming.LlrOfClick(signal, Noise), bias);
    }

    // A class, so that threads that fill the cache together see whole entries.
    private sealed record TimedPort(BiasCurve Bias, double LlrNow);
}
