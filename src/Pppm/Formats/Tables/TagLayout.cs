namespace Pppm.Formats.Tables;

/// <summary>How a time tagger's channels and timestamps map to codewords and ports. Times are in picoseconds.</summary>
/// <param name="Period">From one codeword to the next.</param>
/// <param name="Offset">The start of codeword 0.</param>
/// <param name="Slot">
/// Where one detector sees the ports one after another, the length of each. Null where each has a channel.
/// </param>
/// <param name="Channels">
/// The detectors' channels, each with its place in their list. Null if they were not listed.
/// </param>
internal sealed record TagLayout(
    decimal Period,
    decimal Offset,
    decimal? Slot,
    IReadOnlyDictionary<long, int>? Channels
);
