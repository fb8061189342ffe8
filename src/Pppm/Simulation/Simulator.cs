using Pppm.Optics;
using Pppm.Rates;

namespace Pppm.Simulation;

/// <summary>The photon-level Monte Carlo simulation.</summary>
public static class Simulator
{
    /// <summary>
    /// Draws codewords, passes their amplitudes through the optics, runs the detectors click by click, and measures the
    /// rate. Parameters that the point leaves open are chosen by theory. When cancelled, returns what it has.
    /// </summary>
    /// <exception cref="InputException">
    /// The scheme cannot be simulated, a setting does not apply to it, or the run would take over 30 days.
    /// </exception>
    public static SimulationResult Run(
        Scheme scheme,
        OperatingPoint point,
        RunOptions options,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(scheme);
        ArgumentNullException.ThrowIfNull(options);
        scheme.RequireApplicable(point);
        return new SimulationRun(Plan(scheme, point), options).Continue(new(), null, cancellation);
    }

    /// <summary>
    /// Takes a run that was cancelled, or read from a checkpoint, to the result that it would have reached.
    /// </summary>
    public static SimulationResult Resume(SimulationResult soFar, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(soFar);
        var tally = new Tally();
        tally.Add(soFar.Tally);
        return new SimulationRun(soFar.Design, soFar.Options).Continue(tally, null, cancellation);
    }

    /// <summary>Chooses the open parameters among those that can be simulated.</summary>
    internal static RateResult Plan(Scheme scheme, OperatingPoint point)
    {
        if (!scheme.CanBeSimulated)
        {
            var simulated = SchemeCatalogue.All.Where(each => each.CanBeSimulated);
            throw new InputException(
                "scheme",
                $"{scheme} is a formula, not a receiver that can be simulated: "
                    + $"give one of {string.Join(", ", simulated)}."
            );
        }

        var largest = MostModes(scheme, point);
        var design = scheme.Plan(point with { MaxModes = largest });
        var chose =
            (scheme.Takes.HasFlag(Setting.Modes) && point.Modes is null)
            || design.DualityGap is not null
            || design.Duty is not null;
        return design with
        {
            Caveat =
                design.Modes == largest && largest < scheme.MostModes(point) && point.Modes is null
                    ? "N is the largest that is simulated with leakage; a larger one may carry more"
                    : design.Caveat
                        ?? (
                            chose && scheme.ClosedFormObstacle(point) is not null
                                ? "optimised on an approximate model"
                                : null
                        ),
        };
    }

    /// <summary>The largest N that the point allows and that can be simulated.</summary>
    internal static int MostModes(Scheme scheme, OperatingPoint point) =>
        Math.Min(
            scheme.MostModes(point),
            point.Hardware.Leaks && scheme.Handles.Contains(Imperfection.SplitterError)
                ? HadamardNetwork.MaxImperfectModes
                : int.MaxValue
        );
}
