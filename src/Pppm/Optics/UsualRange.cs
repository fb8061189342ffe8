namespace Pppm.Optics;

/// <summary>
/// The values that real parts have, for a slider to move through. Losses are in decibels, and angles in degrees.
/// </summary>
/// <param name="From">The lowest.</param>
/// <param name="To">The highest.</param>
/// <param name="Step">The distance between values; null to space them by their logarithm.</param>
internal sealed record UsualRange(double From, double To, double? Step = null);
