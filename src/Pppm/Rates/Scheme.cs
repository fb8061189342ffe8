using Pppm.Optics;

namespace Pppm.Rates;

internal enum SchemeRole
{
    /// <summary>A code and receiver that count photons, and that can be simulated.</summary>
    PhotonCounting,

    /// <summary>The Shannon limit of a conventional coherent receiver.</summary>
    Coherent,

    /// <summary>A limit that no known receiver reaches.</summary>
    Limit,

    /// <summary>The paper's lower bound on another scheme.</summary>
    Bound,

    /// <summary>A formula kept only to show its misprint.</summary>
    Misprint,
}

/// <summary>A way to send bits with light, or a limit on such ways. <see cref="SchemeCatalogue"/> lists them.</summary>
public abstract class Scheme
{
    /// <summary>Fewer detected photons than this count as none, before their powers underflow.</summary>
    private protected const double Darkness = 1e-90;

    private protected const Setting ImperfectLoop = Setting.DeadTime | Setting.FeedbackDelay | Setting.MaxDisplacement;

    private protected Scheme(string name, string summary, SchemeRole role, Setting takes) =>
        (Name, Summary, Role, Takes) = (name, summary, role, takes);

    /// <summary>The name that <c>--scheme</c> takes.</summary>
    public string Name { get; }

    /// <summary>One line on what it is.</summary>
    public string Summary { get; }

    internal SchemeRole Role { get; }

    /// <summary>The settings that apply to it.</summary>
    internal Setting Takes { get; }

    /// <summary>The rate in closed form, with every parameter that the point leaves open optimised.</summary>
    /// <exception cref="InputException">A setting does not apply to this scheme, or there is no closed form for it.</exception>
    public RateResult Rate(OperatingPoint point)
    {
        RequireApplicable(point);
        return ClosedFormObstacle(point) is { } obstacle
            ? throw new InputException(
                $"{Name} has no closed form with {obstacle}: use {(Role == SchemeRole.PhotonCounting ? "simulate" : "simulate with pppm")}."
            )
            : Plan(point);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The point without the settings that do not apply.</summary>
    internal OperatingPoint Restrict(OperatingPoint point) => point.Keep(Takes);

    internal void RequireApplicable(OperatingPoint point)
    {
        ArgumentNullException.ThrowIfNull(point);
        if ((point.Settings & ~Takes) is var foreign and not Setting.None)
        {
            throw new InputException(foreign.Names().First(), $"does not apply to {Name}.");
        }
    }

    /// <summary>The largest N that the point's limits allow.</summary>
    internal virtual int MostModes(OperatingPoint point) => point.MaxModes;

    /// <summary>What stands in the way of a closed form at a restricted point, or null if nothing does.</summary>
    internal virtual string? ClosedFormObstacle(OperatingPoint point) => null;

    /// <summary>
    /// Chooses the open parameters at a restricted point. Where there is no closed form, the rate is that of the
    /// approximate <see cref="PortModel"/>: good for choosing, never to be reported.
    /// </summary>
    internal abstract RateResult Plan(OperatingPoint point);

    /// <summary>Names those of the imperfections that the hardware has.</summary>
    private protected static string? Among(Hardware hardware, Setting imperfections) =>
        (Imperfection.In(hardware) & imperfections) is var present and not Setting.None
            ? string.Join(" and ", present.Names())
            : null;
}
