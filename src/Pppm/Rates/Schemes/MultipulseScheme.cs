using Pppm.Rates.Models;

namespace Pppm.Rates.Schemes;

/// <summary>1 to K pulses, read by the separate receiver.</summary>
internal sealed class MultipulseScheme()
    : PulseMixScheme(
        "multipulse",
        "1 to K pulses, the separate receiver",
        SeparateModel.Instance,
        Setting.Soft | Setting.ConstantEnvelope
    );
