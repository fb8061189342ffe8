namespace Pppm.Coding.Mapping;

/// <summary>A level, and the channel that its bits see at the design point.</summary>
internal sealed record MeasuredLevel(CodeLevel Bits, BitChannel Channel);
