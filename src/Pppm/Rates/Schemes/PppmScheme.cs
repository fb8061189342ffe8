using Pppm.Receivers;

namespace Pppm.Rates.Schemes;

/// <summary>The paper's code and receiver, evaluated exactly.</summary>
internal sealed class PppmScheme()
    : BlockScheme(
        "pppm",
        "one or two pulses, the paper's combining receiver",
        SchemeRole.PhotonCounting,
        Network | Setting.P | Setting.ConstantEnvelope,
        ReceiverKind.Combining
    )
{
    protected override int MaxPulses(OperatingPoint point) => 2;
}
