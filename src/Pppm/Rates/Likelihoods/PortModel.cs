using Pppm.Rates.Models;

namespace Pppm.Rates.Likelihoods;

/// <summary>
/// What theory and decoder believe about the light on one port. Light that phase noise or splitter errors scatter is
/// taken as spread evenly over all ports, like extra noise. That is an approximation; the rest is exact.
/// </summary>
internal sealed class PortModel
{
    private static readonly SlotTiming Continuous = new(null);

    private readonly double _visibility;
    private readonly LoopCalibration? _calibration;

    /// <param name="link">The link.</param>
    /// <param name="calibrate">Whether to measure the effect of dead time and delay, which have no formula.</param>
    public PortModel(Link link, bool calibrate = false)
    {
        var hardware = link.Hardware;
        var coherence = Math.Exp(-hardware.PhaseNoise * hardware.PhaseNoise);
        var kept = link.HasNetwork
            ? coherence * Math.Pow(1 - (hardware.SplitterError * hardware.SplitterError), link.Stages)
            : 1;
        Link = link;
        Design = link.DetectedPhotons;
        Signal = Design * kept;
        Noise = hardware.Noise + (Design * (1 - kept) / link.Modes);
        Timing = link.Steps is null ? Continuous : new(link.Steps);

        // On a single mode, a random phase only shortens the mean real amplitude.
        _visibility = !link.ReadsSigns ? 0 : hardware.Visibility * (link.HasNetwork ? 1 : Math.Sqrt(coherence));
        _calibration = calibrate && link.ReadsSigns && hardware.Lags ? new(link) : null;
    }

    public Link Link { get; }

    public SlotTiming Timing { get; }

    /// <summary>The detected photons per codeword that the receiver is designed for.</summary>
    public double Design { get; }

    /// <summary>Those of them that reach the intended ports.</summary>
    public double Signal { get; }

    /// <summary>The counts per slot on a port with no pulse: the hardware's noise, and the scattered light.</summary>
    public double Noise { get; }

    /// <summary>A noise too small to change any result, which keeps likelihood ratios finite.</summary>
    public double NoiseFloor => Math.Max(1e-20 * Math.Min(Signal, 1) / Link.Modes, 1e-130);

    /// <summary>
    /// The Dolinar loop that reads <paramref name="signal"/> photons, designed for 1/<paramref name="clicks"/> of a
    /// codeword.
    /// </summary>
    /// <param name="signal">Photons per slot that carry the sign.</param>
    /// <param name="clicks">The number of ports that share the design energy.</param>
    /// <param name="alignment">The cosine of the angle between the pulse and the displacement.</param>
    public BiasCurve Bias(double signal, int clicks, double alignment = 1) =>
        new(
            signal,
            Noise,
            (Design / clicks) + Link.Hardware.Noise,
            _visibility * alignment,
            Link.Hardware.MaxDisplacement,
            _calibration?.Curve(signal, clicks)
        );

    /// <summary>The mean alignment of a pulse whose partner, if it has one, did not click.</summary>
    public double Alignment(int pulses, int clicks) =>
        !Link.ConstantEnvelope
            ? 1
            : (pulses == 2, clicks == 2) switch
            {
                (false, false) => 1,

                // The stray click lies on the true partner's side two times in three; else the phase shifts add up to
                // 90°.
                (true, true) => 2 / 3.0,
                _ => Math.Sqrt(0.5),
            };
}
