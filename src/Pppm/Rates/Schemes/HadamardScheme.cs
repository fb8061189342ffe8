using Pppm.Receivers;

namespace Pppm.Rates.Schemes;

/// <summary>The 2N BPSK codewords that the network turns into one signed pulse.</summary>
internal sealed class HadamardScheme()
    : BlockScheme(
        "hadamard",
        "BPSK that the network gathers into one pulse",
        SchemeRole.PhotonCounting,
        Network | Setting.Soft,
        ReceiverKind.Separate
    )
{
    protected override int MaxPulses(OperatingPoint point) => 1;
}
