using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Rates;

namespace Pppm.Planning.Design;

/// <summary>
/// Worsens one imperfection of a design's hardware, for it and for <c>dolinar</c> alike. N stays, and the weights are
/// chosen anew. The search runs over a severity from 0 (ideal) to 1 (the worst that is tried).
/// </summary>
internal sealed class ToleranceSearch
{
    private const double ExactResolution = 1e-9;
    private const double SimulatedResolution = 0.04;
    private const double Rung = 3;
    private static readonly Scheme Rival = SchemeCatalogue.Named("dolinar");

    private readonly Candidate _winner;
    private readonly OperatingPoint _point;
    private readonly Imperfection _imperfection;
    private readonly Appraiser _appraiser;
    private readonly Dictionary<double, int> _verdicts = [];

    private ToleranceSearch(RankedDesign winner, OperatingPoint point, Imperfection imperfection, Appraiser appraiser)
    {
        _winner = winner.Candidate.With(winner.Design.Modes);
        _point = point;
        _imperfection = imperfection;
        _appraiser = appraiser;
    }

    /// <summary>The rate of <c>dolinar</c> on the same hardware.</summary>
    public static Interval RivalRate(OperatingPoint point, Appraiser appraiser) =>
        appraiser.Of(new Candidate(Rival, Rival.Restrict(point)).Plan()).Rate;

    /// <summary>
    /// The tolerance of a design that beats <c>dolinar</c> on the hardware of <paramref name="point"/>.
    /// </summary>
    public static Tolerance Of(
        RankedDesign winner,
        OperatingPoint point,
        Imperfection imperfection,
        Appraiser appraiser
    ) => new ToleranceSearch(winner, point, imperfection, appraiser).Search();

    private Tolerance Search()
    {
        var simulated = Pair(1).Any(candidate => !candidate.HasClosedForm);
        var present = SeverityOf(_imperfection.Get(_point.Hardware));
        var holds = present;
        double? firstFailure = null;
        for (var rung = simulated ? 4 : 12; rung >= 0 && firstFailure is null; rung--)
        {
            var severity = Math.Pow(Rung, -rung);
            var verdict = severity > present ? Verdict(severity) : 0;
            if (verdict > 0)
            {
                holds = severity;
            }
            else if (verdict < 0)
            {
                firstFailure = severity;
            }
        }

        if (firstFailure is not { } fails)
        {
            return new(_imperfection, ValueOf(holds), null, simulated);
        }

        var resolution = simulated ? SimulatedResolution : ExactResolution;
        var lastWin = Bisect(holds, fails, resolution, severity => Verdict(severity) > 0).Low;
        var firstLoss = Bisect(holds, fails, resolution, severity => Verdict(severity) >= 0).High;
        return new(_imperfection, ValueOf(lastWin), ValueOf(firstLoss), simulated);
    }

    private static (double Low, double High) Bisect(
        double low,
        double high,
        double resolution,
        Func<double, bool> isBelow
    )
    {
        // The floor ends a search whose lower end never leaves 0.
        for (var floor = high * resolution; high - low > resolution * high && high > floor; )
        {
            var middle = (low + high) / 2;
            (low, high) = isBelow(middle) ? (middle, high) : (low, middle);
        }

        return (low, high);
    }

    // +1 for a win, -1 for a loss, 0 if the full run cannot tell. A short run must show a wider gap, being one of
    // several looks.
    private int Verdict(double severity)
    {
        if (_verdicts.TryGetValue(severity, out var verdict))
        {
            return verdict;
        }

        var plans = Pair(severity).Select(candidate => candidate.Plan()).ToList();
        foreach (var effort in (ReadOnlySpan<double>)[1 / 25.0, 1 / 5.0, 1])
        {
            var own = _appraiser.Of(plans[0], effort).Rate;
            var rival = _appraiser.Of(plans[1], effort).Rate;
            var uncertainty = (effort < 1 ? 0.75 : 0.5) * double.Hypot(own.Width, rival.Width);
            if (uncertainty == 0 || Math.Abs(own.Value - rival.Value) > uncertainty)
            {
                verdict = own.Value > rival.Value ? 1 : -1;
                break;
            }
        }

        return _verdicts[severity] = verdict;
    }

    private Candidate[] Pair(double severity)
    {
        var hardware = _imperfection.With(_point.Hardware, ValueOf(severity));
        return
        [
            _winner with
            {
                Point = _winner.Scheme.Restrict(_winner.Point with { Hardware = hardware }),
            },
            new(Rival, Rival.Restrict(_point with { Hardware = hardware })),
        ];
    }

    // A cap has no ideal value, and worsens as it falls.
    private double? ValueOf(double severity)
    {
        if (severity == 1)
        {
            return _imperfection.Worst;
        }

        if (_imperfection.Ideal is { } ideal)
        {
            return double.Lerp(ideal, _imperfection.Worst, severity);
        }

        return severity > 0 ? Math.Min(_imperfection.Worst / severity, _imperfection.Most) : null;
    }

    private double SeverityOf(double? value)
    {
        if (value is not { } given)
        {
            return 0;
        }

        var severity = _imperfection.Ideal is { } ideal
            ? (given - ideal) / (_imperfection.Worst - ideal)
            : _imperfection.Worst / given;
        return Math.Min(severity, 1);
    }
}
