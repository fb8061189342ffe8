using Pppm.Numerics;
using Pppm.Planning;
using Pppm.Rates;

namespace Pppm.Cli.Input;

/// <summary>A scheme with all its settings but the energy.</summary>
internal sealed record Case(Scheme Scheme, OperatingPoint Settings)
{
    public OperatingPoint At(double energy) => Settings with { Energy = energy };
}

/// <summary>The schemes and the grid of operating points that the scheme, hardware and scenario flags ask for.</summary>
internal sealed class Grid
{
    /// <param name="arguments">The command line.</param>
    /// <param name="defaults">The schemes to take when none is named.</param>
    /// <param name="scenario">A scenario that the command has read itself, in place of <c>--scenario</c>.</param>
    /// <param name="maxPoints">The most rows allowed.</param>
    public Grid(
        Arguments arguments,
        IEnumerable<Scheme> defaults,
        Scenario? scenario = null,
        int maxPoints = ValueList.MaxPoints
    )
    {
        Scenario = scenario ?? (arguments.Text(Flags.Scenario) is { } path ? ScenarioFile.Load(path) : null);
        if (Scenario is not null)
        {
            arguments.Forbid(
                "cannot override a scenario, whose energy and noise depend on it: change the file",
                Flags.Slot
            );
        }

        SlotSeconds = arguments.Text(Flags.Slot) is { } slot
            ? Require.Positive("slot", Quantity.Parse(slot, QuantityKind.Time, "slot"))
            : Scenario?.SlotSeconds;
        AreNamed = arguments.Has(Flags.Scheme);
        Schemes =
        [
            .. arguments
                .Text(Flags.Scheme)
                ?.Split(',', StringSplitOptions.TrimEntries)
                .Select(SchemeCatalogue.Named)
                .Distinct()
                ?? defaults,
        ];
        RefuseIdleFlags(arguments);

        Energies =
            Scenario is not null && !arguments.Has(Flags.Energy)
                ? [Scenario.Energy]
                : GridAxis.Energy.Parse(arguments.Required(Flags.Energy), null);
        _ = (
            new OperatingPoint(Energies.Min()),
            new OperatingPoint(Energies.Max()),
            new OperatingPoint(Energies.Where(energy => energy > 0).DefaultIfEmpty().Min())
        );
        var grids = GridAxis
            .All.Where(axis => arguments.Has(axis.Flag))
            .Select(axis => (GridAxis: axis, Values: axis.Parse(arguments.Required(axis.Flag), SlotSeconds)))
            .ToList();
        Swept = [.. grids.Prepend((GridAxis: GridAxis.Energy, Values: Energies)).Where(axis => axis.Values.Length > 1)];
        var rows = Schemes.Sum(scheme =>
            grids
                .Where(axis => scheme.Takes.HasFlag(axis.GridAxis.Setting))
                .Aggregate((double)Energies.Length, (n, axis) => n * axis.Values.Length)
        );
        if (rows > maxPoints)
        {
            var flags = string.Join(" and ", Swept.Select(axis => axis.GridAxis.Flag));
            throw new InputException(
                $"The grid of {flags} has {Require.Text(rows)} points over {Schemes.Count} scheme(s): at most {maxPoints} are allowed."
            );
        }

        var basis = Basis(arguments);
        First = grids.Aggregate(basis, (point, axis) => Apply(point, axis.GridAxis, axis.Values[0])) with
        {
            Energy = Energies[0],
        };
        Cases =
        [
            .. Schemes.SelectMany(scheme =>
                grids
                    .Where(axis => scheme.Takes.HasFlag(axis.GridAxis.Setting))
                    .Aggregate((IEnumerable<OperatingPoint>)[basis], (points, axis) =>
                        points.SelectMany(point => axis.Values.Select(value => Apply(point, axis.GridAxis, value)))
                    )
                    .Select(point => new Case(scheme, scheme.Restrict(point)))
            ),
        ];
    }

    public Scenario? Scenario { get; }

    public double? SlotSeconds { get; }

    public IReadOnlyList<Scheme> Schemes { get; }

    /// <summary>Whether the user named the schemes, so that each must be answered.</summary>
    public bool AreNamed { get; }

    public double[] Energies { get; }

    /// <summary>The axes that have several values.</summary>
    public IReadOnlyList<(GridAxis GridAxis, double[] Values)> Swept { get; }

    /// <summary>The first point of the grid, with every setting.</summary>
    public OperatingPoint First { get; }

    /// <summary>Each scheme with each combination of the settings that apply to it. The rows are these at each energy.</summary>
    public IReadOnlyList<Case> Cases { get; }

    /// <summary>Refuses lists and ranges, except for the given axes.</summary>
    public Grid RequireSingle(string advice, params GridAxis[] allowed) =>
        Swept.FirstOrDefault(axis => !allowed.Contains(axis.GridAxis)) is ({ } axis, var values)
            ? throw new InputException(
                axis.Flag.Name,
                $"has {values.Length} values: give one, with a decimal point{advice}."
            )
            : this;

    private OperatingPoint Basis(Arguments arguments) =>
        new(0)
        {
            Hardware = Scenario?.Hardware ?? Optics.Hardware.Ideal,
            Modes = Scenario?.Modes,
            Soft = arguments.Has(Flags.Soft),
            ConstantEnvelope = arguments.Has(Flags.ConstantEnvelope),
            Weights = arguments
                .Text(Flags.Weights)
                ?.Split(',', ';')
                .Select(text => Arguments.ParseNumber(Flags.Weights, text, "a list of chances that sum to 1"))
                .ToArray(),
        };

    // Other detectors also see another share of a scenario's background light. --noise comes later, and overrides that.
    private OperatingPoint Apply(OperatingPoint point, GridAxis axis, double value) =>
        axis.Setting == Setting.Efficiency && Scenario is not null
            ? point with
            {
                Hardware = Scenario.HardwareAt(value),
            }
            : axis.With(point, value);

    private void RefuseIdleFlags(Arguments arguments)
    {
        var taken = Schemes.Aggregate(Setting.None, (all, scheme) => all | scheme.Takes);
        var idle = Flags
            .Code.Concat(Flags.Imperfections)
            .Where(arguments.Has)
            .Select(flag => (Flag: flag, Setting: SettingNames.Named(flag.Name)))
            .FirstOrDefault(given => !taken.HasFlag(given.Setting));
        if (idle.Flag is { } flag)
        {
            var takers = SchemeCatalogue.Listed.Where(scheme => scheme.Takes.HasFlag(idle.Setting));
            throw new InputException(
                flag.Name,
                $"does not apply to {string.Join(" or ", Schemes)}: it applies to {string.Join(", ", takers)}."
            );
        }
    }
}
