using Pppm.Rates.Models;

namespace Pppm.Rates.Schemes;

/// <summary>The paper's code and receiver, evaluated exactly.</summary>
internal sealed class PppmScheme()
    : BlockScheme(
        "pppm",
        "one or two pulses, the paper's combining receiver",
        CombiningModel.Instance,
        Setting.P | Setting.ConstantEnvelope
    )
{
    protected override int MaxPulses(OperatingPoint point) => 2;
}
