using Pppm.Receivers;
using static Pppm.Numerics.Stable;

namespace Pppm.Rates;

/// <summary>Two clicks in the combining receiver, of which both, one or neither may come from a pulse.</summary>
internal sealed class CombinedOdds : ClickOdds
{
    private const double Impossible = 1e-300;

    private readonly bool _silent;
    private readonly double _logDarkChance;
    private readonly CombinedStage _pair;
    private readonly CombinedStage[] _lone;

    public CombinedOdds(PortModel model, bool silent)
        : base(model)
    {
        _silent = silent;
        _logDarkChance = Averaged(new(model.Window, 2 * Dark, 2 * Dark, new(0, 0, 0, 0)), 0, 0).LogOdds;
        _pair = new(model.Window, model.Signal + Dark, model.Signal + (2 * Dark), model.Bias(model.Signal, 1));

        // A lone pulse splits evenly between the outputs, and either of them reads its sign.
        _lone =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(pulses =>
                {
                    var signal = model.Signal / pulses;
                    return new CombinedStage(
                        model.Window,
                        signal + (2 * Dark),
                        signal + (2 * Dark),
                        model.Bias(signal / 2, 1, model.Alignment(pulses, 2))
                    );
                }),
        ];
    }

    public override double LogDarkOdds => _logDarkChance + Model.Signal + (Model.Link.Modes * Dark);

    public override PortOdds Port(int pulses) => OverDark(Averaged(_lone[pulses - 1], Model.Signal / pulses, 0));

    public override PairOdds? Pair() => Joint(OverDark(Averaged(_pair, Model.Signal / 2, Model.Signal / 2)));

    public override PortOdds Port(int pulses, ReadOnlySpan<Click> clicks, int index)
    {
        var (signal, second) = (Model.Signal / pulses, Math.Max(clicks[0].Time, clicks[1].Time));
        return Timed(
            _lone[pulses - 1],
            signal,
            Model.Window.LogOddsNow(signal, Dark) + (signal * (second - clicks[index].Time)),
            1 - second
        );
    }

    public override PairOdds? Pair(ReadOnlySpan<Click> clicks)
    {
        var half = Model.Signal / 2;
        var logOdds = (2 * Model.Window.LogOddsNow(half, Dark)) + (half * Math.Abs(clicks[0].Time - clicks[1].Time));
        return Joint(Timed(_pair, Model.Signal, logOdds, 1 - Math.Max(clicks[0].Time, clicks[1].Time)));
    }

    private PairOdds Joint(PortOdds odds) =>
        PairOdds.Combined(odds.LogOdds, _silent ? 0.5 : _pair.SignalShare, odds.Bias);

    private PortOdds OverDark(PortOdds chance) => chance with { LogOdds = chance.LogOdds - _logDarkChance };

    // The log chance of the pattern, and its bias, with these signals on the two ports.
    private PortOdds Averaged(CombinedStage stage, double first, double second)
    {
        var others = Math.Max(Model.Signal - first - second, 0) + ((Model.Link.Modes - 2) * Dark);
        var (silent, signed, biased) = stage.AfterTwoClicks(
            first + Dark,
            second + Dark,
            others,
            withBias: !_silent && first > 0
        );
        return _silent
            ? new(Math.Log(Math.Max(silent, Impossible)), 0)
            : new(Math.Log(Math.Max(signed, Impossible)), signed > 0 ? biased / signed : 0);
    }

    private PortOdds Timed(CombinedStage stage, double signal, double logOddsOfClicks, double unread)
    {
        unread = Math.Max(unread, 1e-12);
        return _silent
            ? new(logOddsOfClicks - (signal * unread), 0)
            : new(
                logOddsOfClicks + Math.Log(Click((signal + (2 * Dark)) * unread) / Click(2 * Dark * unread)),
                stage.MeanBias(unread)
            );
    }
}
