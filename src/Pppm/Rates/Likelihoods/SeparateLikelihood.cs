using Pppm.Receivers;

namespace Pppm.Rates.Likelihoods;

/// <summary>Clicks whose ports are each read by a Dolinar loop of their own, or by none.</summary>
internal sealed class SeparateLikelihood : ClickLikelihood
{
    private readonly int _clicks;
    private readonly LinearRatio?[] _linear;

    public SeparateLikelihood(PortModel model, int maxPulses, int clicks)
        : base(model)
    {
        _clicks = clicks;
        _linear = new LinearRatio?[maxPulses + 1];
    }

    public override double LogDarkChance => LogChanceOfDarkClicks(_clicks);

    public override double PairGain => RealignsPair ? 1 / Model.Alignment(2, 2) : 1;

    // After exactly two clicks a constant-envelope receiver undoes the phase shifts, which suits a true pair alone.
    private bool RealignsPair => Model.Link.ConstantEnvelope && _clicks == 2;

    public override PortRatio Port(int pulses) => Averaged(pulses, Model.Alignment(pulses, _clicks));

    public override PortRatio Port(int pulses, ReadOnlySpan<Click> clicks, int index)
    {
        var (offset, slope, bias) = Linear(pulses);
        if (bias is null)
        {
            return new(clicks[index].Count * slope, 0);
        }

        var unread = 1 - clicks[index].Time;
        return new(offset + (slope * unread), bias.At(unread));
    }

    public override LinearRatio Linear(int pulses) => _linear[pulses] ??= Tabulate(pulses);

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

    private LinearRatio Tabulate(int pulses)
    {
        var signal = Model.Signal / pulses;
        if (Model.Link.IsNumberResolving)
        {
            return new(0, SlotTiming.LlrOfCount(signal, Noise, Model.Cells), null);
        }

        var bias = Model.Bias(signal, _clicks, Model.Alignment(pulses, _clicks));
        return new(Model.Timing.LlrNow(signal, Noise), signal, bias);
    }
}
