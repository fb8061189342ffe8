namespace Pppm.Receivers.Vectors.Detectors;

/// <summary>
/// The time at which the present codeword began, in slots. Each lane is a stream of codewords of its own.
/// </summary>
internal sealed class LaneClock
{
    public double Start { get; set; }
}
