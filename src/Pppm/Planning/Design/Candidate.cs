using Pppm.Codes;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Planning.Design;

/// <summary>A scheme with settings that keep it within the limits. N and the weights may still be open.</summary>
internal sealed record Candidate(Scheme Scheme, OperatingPoint Point)
{
    public bool HasClosedForm => Scheme.ClosedFormObstacle(Point) is null;

    public bool HasModes => Scheme.Takes.HasFlag(Setting.Modes);

    /// <summary>The variants of the schemes that the limits allow, simplest first within a scheme.</summary>
    /// <param name="schemes">Limits and bounds among them are passed over.</param>
    /// <param name="point">The energy, the hardware and the way of reading.</param>
    /// <param name="limits">What can be built.</param>
    /// <param name="everyDoubling">Whether to try 4, 8, ... pulses as well as two and the most.</param>
    public static List<Candidate> Within(
        IEnumerable<Scheme> schemes,
        OperatingPoint point,
        DesignLimits limits,
        bool everyDoubling
    )
    {
        point = point with
        {
            Modes = null,
            MaxModes = limits.MaxModes,
            MaxPeakToMean = limits.MaxPeakToMean ?? double.PositiveInfinity,
        };
        return
        [
            .. schemes
                .Where(scheme => Competes(scheme, point))
                .SelectMany(scheme => Variants(new(scheme, scheme.Restrict(point)), limits, everyDoubling)),
        ];
    }

    /// <summary>Gaussian modulation has no peak limit, and its formulas know no imperfection but loss.</summary>
    public static bool Competes(Scheme scheme, OperatingPoint point) =>
        scheme.Role == SchemeRole.PhotonCounting
        || (
            scheme.Role == SchemeRole.Coherent
            && double.IsInfinity(point.MaxPeakToMean)
            && point.Hardware is { Noise: 0, PhaseNoise: 0 }
        );

    /// <summary>The open parameters, chosen by theory. Without a closed form its rate serves only to choose.</summary>
    public RateResult Plan() => HasClosedForm ? Scheme.Plan(Point) : Simulator.Plan(Scheme, Point);

    public Candidate At(double energy) => this with { Point = Point with { Energy = energy } };

    public Candidate With(int? modes) =>
        this with
        {
            Point = Point with { Modes = modes, Pulses = Point.Pulses > modes ? modes : Point.Pulses },
        };

    /// <summary>Whether the limits allow this N.</summary>
    public bool Allows(int modes) =>
        HasModes
        && modes >= 2
        && modes <= (HasClosedForm ? Scheme.MostModes(Point) : Simulator.MostModes(Scheme, Point));

    private static List<Candidate> Variants(Candidate plain, DesignLimits limits, bool everyDoubling)
    {
        var (takes, point) = (plain.Scheme.Takes, plain.Point);
        if (plain.HasModes && !plain.Allows(2))
        {
            return [];
        }

        if (!takes.HasFlag(Setting.P))
        {
            return [plain];
        }

        var largest = plain with
        {
            Point = takes.HasFlag(Setting.Pulses) ? point with { Pulses = Prior.MostPulses } : point,
        };
        var allowed = limits.MaxPulses ?? (largest.HasClosedForm ? Prior.MostPulses : DesignLimits.SimulatedPulses);
        var most = (int)Math.Min(Math.Min(allowed, limits.MaxModes), point.MaxPeakToMean);
        var variants = new List<Candidate>();
        if (allowed >= 2 && takes.HasFlag(Setting.ConstantEnvelope))
        {
            variants.Add(plain with { Point = point with { ConstantEnvelope = true } });
        }

        if (most >= 2)
        {
            variants.Add(plain);
        }

        for (var pulses = 2; pulses < most && takes.HasFlag(Setting.Pulses); )
        {
            pulses = everyDoubling ? Math.Min(2 * pulses, most) : most;
            variants.Add(plain with { Point = point with { Pulses = pulses } });
        }

        return variants;
    }
}
