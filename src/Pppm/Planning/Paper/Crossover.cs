namespace Pppm.Planning.Paper;

/// <summary>Where a code, at its best N, carries more than the Dolinar receiver.</summary>
/// <param name="Scheme">The code.</param>
/// <param name="Energy">The end of its lead at low energy.</param>
/// <param name="LeadsAgainFrom">
/// Where, below E = 10, it leads once more because its codebook holds over one bit a mode.
/// </param>
internal sealed record Crossover(string Scheme, double Energy, double? LeadsAgainFrom);
