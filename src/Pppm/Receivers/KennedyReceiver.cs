using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>
/// A fixed displacement, which dims the amplitude of sign +, and one photon counter. A click stands for the sign -.
/// </summary>
/// <param name="setup">The light and the hardware.</param>
/// <param name="displacement">Its power u², in photons per slot.</param>
internal sealed class KennedyReceiver(OpticalSetup setup, double displacement) : CountingReceiver(setup)
{
    private readonly double _interfering = setup.Hardware.Visibility * Math.Sqrt(displacement);

    protected override int SignOfClick => -1;

    // Only the share V of the displacement interferes; the rest adds its power.
    protected override double Photons(CoherentState state) =>
        state.Displace(-_interfering).Photons + Math.Max(0, displacement - (_interfering * _interfering));

    protected override double Load(OpticalSetup light)
    {
        var amplitude = Math.Sqrt(light.DetectedPhotons);
        var dim = PixelsHit(Photons(new(amplitude)) + Hardware.Noise);
        var bright = PixelsHit(Photons(new(-amplitude)) + Hardware.Noise);
        return double.Lerp(bright, dim, light.Prior.PlusChance);
    }
}
