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
internal sealed class Study
{
    /// <param name="arguments">The command line.</param>
    /// <param name="defaults">The schemes to take when none is named.</param>
    /// <param name="scenario">A scenario that the command has read itself, in place of <c>--scenario</c>.</param>
    /// <param name="maxPoints">The most rows allowed.</param>
    public Study(
        Arguments arguments,
        IEnumerable<Scheme> defaults,
        Scenario? scenario = null,
        int maxPoints = Grid.MaxPoints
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
                : Knob.Energy.Parse(arguments.Required(Flags.Energy), null);
        _ = (
            new OperatingPoint(Energies.Min()),
            new OperatingPoint(Energies.Max()),
            new OperatingPoint(Energies.Where(energy => energy > 0).DefaultIfEmpty().Min())
        );
        var grids = Knob
            .All.Where(knob => arguments.Has(knob.Flag))
            .Select(knob => (Knob: knob, Values: knob.Parse(arguments.Required(knob.Flag), SlotSeconds)))
            .ToList();
        Swept = [.. grids.Prepend((Knob: Knob.Energy, Values: Energies)).Where(grid => grid.Values.Length > 1)];
        var rows = Schemes.Sum(scheme =>
            grids
                .Where(grid => scheme.Takes.HasFlag(grid.Knob.Setting))
                .Aggregate((double)Energies.Length, (n, grid) => n * grid.Values.Length)
        );
        if (rows > maxPoints)
        {
            var flags = string.Join(" and ", Swept.Select(grid => grid.Knob.Flag));
            throw new InputException(
                $"The grid of {flags} has {Require.Text(rows)} points over {Schemes.Count} scheme(s): at most {maxPoints} are allowed."
            );
        }

        var basis = Basis(arguments);
        First = grids.Aggregate(basis, (point, grid) => Apply(point, grid.Knob, grid.Values[0])) with
        {
            Energy = Energies[0],
        };
        Cases =
        [
            .. Schemes.SelectMany(scheme =>
                grids
                    .Where(grid => scheme.Takes.HasFlag(grid.Knob.Setting))
                    .Aggregate((IEnumerable<OperatingPoint>)[basis], (points, grid) =>
                        points.SelectMany(point => grid.Values.Select(value => Apply(point, grid.Knob, value)))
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

    /// <summary>The knobs that have several values.</summary>
    public IReadOnlyList<(Knob Knob, double[] Values)> Swept { get; }

    /// <summary>The first point of the grid, with every setting.</summary>
    public OperatingPoint First { get; }

    /// <summary>Each scheme with each combination of the settings that apply to it. The rows are these at each energy.</summary>
    public IReadOnlyList<Case> Cases { get; }

    /// <summary>Refuses lists and ranges, except for the given knobs.</summary>
    public Study RequireSingle(string advice, params Knob[] allowed) =>
        Swept.FirstOrDefault(grid => !allowed.Contains(grid.Knob)) is ({ } knob, var values)
            ? throw new InputException(
                knob.Flag.Name,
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
    private OperatingPoint Apply(OperatingPoint point, Knob knob, double value) =>
        knob.Setting == Setting.Efficiency && Scenario is not null
            ? point with
            {
                Hardware = Scenario.HardwareAt(value),
            }
            : knob.With(point, value);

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
