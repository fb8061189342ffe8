namespace Pppm.Codes;

/// <summary>The phases that a transmitter gives a codeword's pulses, beside their signs.</summary>
internal enum Phasing
{
    None,

    /// <summary>Two pulses get +45° and -45°, which makes the envelope constant.</summary>
    Quadrature,

    /// <summary>Pulse j of w gets πj/w, which flattens the envelope for a receiver that sees no phase.</summary>
    Fanned,
}
