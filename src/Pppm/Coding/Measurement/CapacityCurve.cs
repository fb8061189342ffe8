using Pppm.Numerics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Coding.Measurement;

/// <summary>
/// What any code could carry with a link's scheme, N and hardware, against energy. p is optimised at each energy, and
/// the click times count where the link uses them and the scheme has a soft rate.
/// </summary>
internal sealed class CapacityCurve(CodedLink link, RunOptions options, CancellationToken cancellation = default)
{
    private const double LowestDecibels = -64;
    private const int Bisections = 10;

    private readonly Dictionary<double, Interval> _known = [];
    private readonly OperatingPoint _point = link.Design.Scheme.Restrict(
        link.Design.Point with
        {
            P = null,
            Soft = link.Options.UsesTimes,
        }
    );

    public bool CountsClickTimes => _point.Soft;

    /// <summary>
    /// Whether the decoding metric is approximate on this hardware, so that the true capacity may be higher.
    /// </summary>
    public bool IsLowerBound => !link.Metric.IsTrueChannel;

    /// <summary>The scheme's rate at the link's own point and p.</summary>
    public static Interval RateOf(CodedLink link, RunOptions options, CancellationToken cancellation) =>
        Estimate(link, link.Design.Point, options, cancellation);

    /// <summary>Bits per mode. The interval has no width where there is a closed form.</summary>
    public Interval At(double energy)
    {
        if (!_known.TryGetValue(energy, out Interval rate))
        {
            _known[energy] = rate = Estimate(link, _point with { Energy = energy }, options, cancellation);
        }

        return rate;
    }

    /// <summary>
    /// The energy at which the capacity falls to <paramref name="rate"/>, a rate that the link itself reaches.
    /// </summary>
    public Interval EnergyFor(double rate) =>
        new(Solve(at => at.Value - rate), Solve(at => at.High - rate), Solve(at => at.Low - rate));

    private static Interval Estimate(
        CodedLink link,
        OperatingPoint point,
        RunOptions options,
        CancellationToken cancellation
    ) =>
        RateEstimate
            .Of(
                link.Design.Scheme,
                point with
                {
                    IsFirstModel = false,
                },
                options with
                {
                    Codewords = ChannelEstimation.Samples(link.Link, CodedLink.MaxFrameLength),
                },
                cancellation
            )
            .Rate;

    // Bisection down to 1/16 dB, where a straight line is good to 1e-4 dB. The three searches share most of their
    // points.
    private double Solve(Func<Interval, double> surplus)
    {
        double Energy(double decibels) =>
            Math.Max(OperatingPoint.LeastEnergy, _point.Energy * Math.Pow(10, decibels / 10));
        double low = LowestDecibels;
        double high = 0;
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = surplus(At(Energy(middle))) < 0 ? (middle, high) : (low, middle);
        }

        double below = surplus(At(Energy(low)));
        double above = surplus(At(Energy(high)));
        return Energy(above > below ? low + ((high - low) * Math.Clamp(below / (below - above), 0, 1)) : high);
    }
}
