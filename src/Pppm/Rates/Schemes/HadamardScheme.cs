using Pppm.Rates.Models;

namespace Pppm.Rates.Schemes;

/// <summary>The 2N BPSK codewords that the network turns into one signed pulse.</summary>
internal sealed class HadamardScheme()
    : BlockScheme("hadamard", "BPSK that the network gathers into one pulse", SeparateModel.Instance, Setting.Soft)
{
    protected override int MaxPulses(OperatingPoint point) => 1;
}
