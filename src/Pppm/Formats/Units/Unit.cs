using MathNet.Numerics;
using static Pppm.Formats.Units.QuantityKind;

namespace Pppm.Formats.Units;

/// <summary>A unit: a power of ten, then a conversion. Symbols are case-sensitive, since mW is not MW.</summary>
/// <param name="Symbol">The spelling, with <c>u</c> for micro.</param>
/// <param name="Kind">What it measures.</param>
/// <param name="Decade">
/// Applied to the digits before they are rounded, so that 1550 nm and 1.55 um are the same double.
/// </param>
/// <param name="Convert">From the scaled number to the kind's own unit.</param>
/// <param name="Back">The inverse of <paramref name="Convert"/>.</param>
internal sealed record Unit(
    string Symbol,
    QuantityKind Kind,
    int Decade = 0,
    Func<double, double>? Convert = null,
    Func<double, double>? Back = null
)
{
    /// <summary>The astronomical unit in metres, exact by definition (IAU 2012).</summary>
    public const double AstronomicalUnit = 149_597_870_700;

    private static readonly double NepersPerDecibel = Math.Log(10) / 10;

    public static IReadOnlyList<Unit> All { get; } =
    [
        .. Prefixed("m", Length, "numckMGp"),
        new("AU", Length, 0, au => au * AstronomicalUnit, metres => metres / AstronomicalUnit),
        new("au", Length, 0, au => au * AstronomicalUnit, metres => metres / AstronomicalUnit),
        .. Prefixed("W", Power, "mafpnukM"),
        new("dBm", Power, 0, level => Math.Pow(10, (level - 30) / 10), watts => (10 * Math.Log10(watts)) + 30),
        new("dBW", Power, 0, level => Math.Pow(10, level / 10), watts => 10 * Math.Log10(watts)),
        .. Prefixed("s", Time, "fpnum"),
        .. Prefixed("Hz", Frequency, "kMGTm"),
        .. Prefixed("cps", Frequency, "kM"),
        new("/s", Frequency),
        new("counts/s", Frequency),
        .. Prefixed("rad", Angle, "um"),
        new("deg", Angle, 0, double.DegreesToRadians, double.RadiansToDegrees),
        new("°", Angle, 0, double.DegreesToRadians, double.RadiansToDegrees),
        new("%", Fraction, -2),
        new("dB", Loss, 0, loss => -SpecialFunctions.Expm1(-loss * NepersPerDecibel), HardwareText.Decibels),
        new("%", Loss, -2),
        new("dB", LossDecibels),
        new("%", LossDecibels, -2, share => -SpecialFunctions.Log1p(-share) / NepersPerDecibel, HardwareText.ShareLost),
        new("dB/km", Attenuation, -3),
        new("dB/m", Attenuation),
        new("W/m²/sr/nm", Radiance, 9),
        new("W/m²/sr/um", Radiance, 6),
        new("W/m²/sr/m", Radiance),
        new("mW/m²/sr/nm", Radiance, 6),
        new("W/cm²/sr/nm", Radiance, 13),
        new("W/cm²/sr/um", Radiance, 10),
        new("uW/cm²/sr/nm", Radiance, 7),
    ];

    /// <summary>Whether its numbers are logarithms of a power.</summary>
    public bool IsLevel => Kind == Power && Convert is not null;

    /// <summary>The symbol as it is printed.</summary>
    public string Typeset => Symbol is "au" or "counts/s" ? Symbol : Symbol.Replace('u', 'µ');

    /// <summary>The unit in which a kind that has one is held.</summary>
    public static Unit BaseOf(QuantityKind kind) =>
        All.First(unit => unit.Kind == kind && unit is { Decade: 0, Convert: null });

    /// <summary>A value of the kind's own unit, in this one.</summary>
    public double Express(double value) => (Back?.Invoke(value) ?? value) / double.Exp10(Decade);

    private static IEnumerable<Unit> Prefixed(string symbol, QuantityKind kind, string prefixes) =>
        prefixes.Select(prefix => new Unit(prefix + symbol, kind, DecadeOf(prefix))).Prepend(new Unit(symbol, kind));

    private static int DecadeOf(char prefix) =>
        prefix == 'c' ? -2 : 3 * ("afpnum kMGT".IndexOf(prefix, StringComparison.Ordinal) - 6);
}
