using Pppm.Optics;

namespace Pppm.Planning;

/// <summary>A link and its receiver.</summary>
/// <param name="Name">What to call it in titles.</param>
/// <param name="Budget">The way from the transmitter to the receiver's input.</param>
/// <param name="Hardware">The receiver's imperfections, for a slot of one slot.</param>
/// <param name="Noise">What the hardware's noise comes from.</param>
/// <param name="Modes">The receiver's N, if it is fixed.</param>
internal sealed record Scenario(string Name, LinkBudget Budget, Hardware Hardware, NoiseSources Noise, int? Modes)
{
    /// <summary>Photons per mode at the receiver's input.</summary>
    public double Energy => Budget.Energy;

    public double SlotSeconds => Budget.SlotSeconds;

    /// <summary>The hardware with other detectors, which also register another share of the background light.</summary>
    public Hardware HardwareAt(double efficiency) =>
        Hardware with
        {
            Efficiency = efficiency,
            Noise = Noise.PerSlot(efficiency, SlotSeconds),
        };
}
