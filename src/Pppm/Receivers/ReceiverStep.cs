namespace Pppm.Receivers;

/// <summary>The things that happen inside a receiver.</summary>
public enum StepKind
{
    /// <summary>A port's vacuum-or-pulse detector clicks, and the rest of its light is stored.</summary>
    PortClick,

    /// <summary>The two stored pulses meet on a beam splitter.</summary>
    Combine,

    /// <summary>An output of that splitter clicks. The sign is +1 for the sum and -1 for the difference.</summary>
    CombinedClick,

    /// <summary>A Dolinar loop starts. The sign is its first, random guess.</summary>
    DolinarStart,

    /// <summary>The Dolinar detector clicks. The sign is the new guess.</summary>
    DolinarClick,
}

/// <summary>One event in the reading of a codeword.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Port">The port concerned; after combining, the lower of the two.</param>
/// <param name="Time">How much of that port's pulse had been read, from 0 to 1.</param>
/// <param name="Sign">See <see cref="StepKind"/>; otherwise 0.</param>
public readonly record struct ReceiverStep(StepKind Kind, int Port, double Time, int Sign);
