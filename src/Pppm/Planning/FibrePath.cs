using Pppm.Numerics;

namespace Pppm.Planning;

/// <summary>A fibre without amplifiers.</summary>
internal sealed record FibrePath : OpticalPath
{
    public required double DecibelsPerMetre
    {
        get;
        init => field = Require.Between("attenuation", value, 0, 1000);
    }

    public override IReadOnlyList<Gain> Gains(double wavelength) => [new("fibre", -DecibelsPerMetre * Distance)];
}
