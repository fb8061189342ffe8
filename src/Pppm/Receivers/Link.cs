using Pppm.Codes;
using Pppm.Optics;

namespace Pppm.Receivers;

internal enum ReceiverKind
{
    Counting,
    Dolinar,
    Combining,
    Separate,
}

/// <summary>A physical link with every choice made: what is sent, through which optics, into which receiver.</summary>
/// <param name="Kind">The receiver.</param>
/// <param name="Modes">Modes per codeword; 1 for schemes that work mode by mode.</param>
/// <param name="Energy">Mean photons per mode at the receiver's input.</param>
/// <param name="Prior">How often each pulse count is sent.</param>
/// <param name="Hardware">The imperfections.</param>
/// <param name="Steps">Time slices of the VP detectors, or null for continuous reading.</param>
/// <param name="ConstantEnvelope">Whether two-pulse codewords are shifted in phase by ±45°.</param>
internal sealed record Link(
    ReceiverKind Kind,
    int Modes,
    double Energy,
    Prior Prior,
    Hardware Hardware,
    int? Steps = null,
    bool ConstantEnvelope = false
)
{
    /// <summary>The most signal and noise photons per codeword that are simulated click by click.</summary>
    public const double MaxClicks = 1e4;

    public bool ReadsSigns => Kind != ReceiverKind.Counting;

    public bool HasNetwork => ReadsSigns && Modes > 1;

    /// <summary>Photons at the receiver's input in a codeword that is not vacuum.</summary>
    public double Photons => Modes * Energy / Prior.Duty;

    /// <summary>Those of <see cref="Photons"/> that the detectors register.</summary>
    public double DetectedPhotons => Photons * Hardware.Throughput(Stages);

    public int Stages => HasNetwork ? int.Log2(Modes) : 0;

    /// <summary>Whether the optics change the light in any way but by loss.</summary>
    public bool Distorts => ReadsSigns && Hardware.Leaks;

    public Receiver CreateReceiver()
    {
        var atPorts = Photons * Math.Pow(1 - Hardware.StageLoss, Stages);
        return Kind switch
        {
            ReceiverKind.Counting => new CountingReceiver(Hardware),
            ReceiverKind.Dolinar => new DolinarReceiver(atPorts, Hardware),
            ReceiverKind.Combining => Receiver.Combining(atPorts, Hardware, Steps, ConstantEnvelope),
            _ => Receiver.Separate(atPorts, Hardware, Steps, ConstantEnvelope),
        };
    }
}
