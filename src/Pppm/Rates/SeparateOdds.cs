using Pppm.Receivers;

namespace Pppm.Rates;

/// <summary>Clicks whose ports are each read by a Dolinar stage of their own, or by none.</summary>
internal sealed class SeparateOdds : ClickOdds
{
    private readonly int _clicks;
    private readonly TimedPort?[] _timed;

    public SeparateOdds(PortModel model, int maxPulses, int clicks)
        : base(model) => (_clicks, _timed) = (clicks, new TimedPort?[maxPulses + 1]);

    public override double LogDarkOdds => LogOddsOfDarkClicks(_clicks);

    // After exactly two clicks a constant-envelope receiver undoes the turns, which suits a true pair alone.
    private bool UnturnsPair => Model.Link.ConstantEnvelope && _clicks == 2;

    public override PortOdds Port(int pulses) => Averaged(pulses, Model.Alignment(pulses, _clicks));

    public override PortOdds Port(int pulses, ReadOnlySpan<Click> clicks, int index)
    {
        var (signal, unread) = (Model.Signal / pulses, 1 - clicks[index].Time);
        var timed = _timed[pulses] ??= new(
            Model.Bias(signal, _clicks, Model.Alignment(pulses, _clicks)),
            Model.Window.LogOddsNow(signal, Dark)
        );
        return new(timed.LogOddsNow + (signal * unread), timed.Bias.At(unread));
    }

    public override PairOdds? Pair() =>
        UnturnsPair && Averaged(2, 1) is var odds ? PairOdds.Independent(odds, odds) : null;

    public override PairOdds? Pair(ReadOnlySpan<Click> clicks) =>
        UnturnsPair ? PairOdds.Independent(Aligned(Port(2, clicks, 0)), Aligned(Port(2, clicks, 1))) : null;

    private PortOdds Aligned(PortOdds odds) => odds with { Bias = odds.Bias / Model.Alignment(2, 2) };

    private PortOdds Averaged(int pulses, double alignment)
    {
        var signal = Model.Signal / pulses;
        var bias = Model.Bias(signal, _clicks, alignment);
        return Model.Link.Kind switch
        {
            ReceiverKind.Dolinar => new(0, bias.At(1)),
            ReceiverKind.Counting => new(Window.LogOddsOfClick(signal, Dark), 0),
            _ => new(Window.LogOddsOfClick(signal, Dark), Model.Window.MeanBias(signal + Dark, bias)),
        };
    }

    // A class, so that threads that fill the cache together see whole entries.
    private sealed record TimedPort(BiasCurve Bias, double LogOddsNow);
}
