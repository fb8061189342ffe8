using Pppm.Numerics;

namespace Pppm.Planning;

/// <summary>One line of a link budget: a gain, or a loss when negative.</summary>
internal readonly record struct Gain(string Name, double Decibels);

/// <summary>What carries the light from transmitter to receiver. Lengths are in metres.</summary>
internal abstract record OpticalPath
{
    public const double MaxDistance = 1e20;

    public required double Distance
    {
        get;
        init => field = Require.Between("distance", value, 0, MaxDistance);
    }

    /// <exception cref="InputException">The path's formula does not hold at this distance.</exception>
    public abstract IReadOnlyList<Gain> Gains(double wavelength);

    /// <summary>Why the gains are doubtful at this distance, or null.</summary>
    public virtual string? Caveat(double wavelength) => null;
}
