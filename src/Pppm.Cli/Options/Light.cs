using Pppm.Rates;

namespace Pppm.Cli.Options;

/// <summary>
/// The light of a grid. A scenario fixes the mean power, so with guard slots each N gets another E, as in a budget.
/// </summary>
internal sealed class Light
{
    public Light(Grid grid)
    {
        var hasGuard =
            grid.Scenario?.Imperfections.Guard > 0 || grid.Cases.Any(each => each.Settings.Hardware.Guard > 0);
        var fixedPower =
            hasGuard && grid.Energies is [var energy] && energy == grid.Scenario?.Energy ? grid.Scenario : null;
        IsPerSlot = fixedPower is not null;
        Energies = fixedPower is null ? grid.Energies : [fixedPower.Budget.Energy];
        First = Marked(grid.First) with { Energy = Energies[0] };
        Cases = IsPerSlot ? [.. grid.Cases.Select(each => each with { Settings = Marked(each.Settings) })] : grid.Cases;
    }

    /// <summary>Whether the energies are means over guard slots too, so that rivals compete by bits per slot.</summary>
    public bool IsPerSlot { get; }

    public double[] Energies { get; }

    /// <inheritdoc cref="Grid.First"/>
    public OperatingPoint First { get; }

    /// <inheritdoc cref="Grid.Cases"/>
    public IReadOnlyList<Case> Cases { get; }

    private OperatingPoint Marked(OperatingPoint point) => point with { EnergyIsPerSlot = IsPerSlot };
}
