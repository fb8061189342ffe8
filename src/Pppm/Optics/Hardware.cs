using Pppm.Numerics;

namespace Pppm.Optics;

/// <summary>
/// The imperfections of a link. Start from <see cref="Ideal"/> and change what differs with a <c>with</c> expression.
/// Times are fractions of the slot in which a detector reads one mode.
/// </summary>
public sealed record Hardware
{
    /// <summary>Perfect parts.</summary>
    public static Hardware Ideal { get; } = new();

    /// <summary>The share of photons that a detector registers, from 0 to 1.</summary>
    public double Efficiency
    {
        get;
        init => field = Require.Between("efficiency", value, 0, 1);
    } = 1;

    /// <summary>The share of power lost in each stage of the network, from 0 to 1.</summary>
    public double StageLoss
    {
        get;
        init => field = Require.Between("stage-loss", value, 0, 1);
    }

    /// <summary>Mean dark and background counts of one detector in a whole slot, from 0 to 10.</summary>
    public double Noise
    {
        get;
        init => field = Require.Between("noise", value, 0, 10);
    }

    /// <summary>Interference visibility of the Dolinar displacement, from 0 to 1.</summary>
    public double Visibility
    {
        get;
        init => field = Require.Between("visibility", value, 0, 1);
    } = 1;

    /// <summary>Standard deviation of the independent Gaussian phase on each transmitted mode, from 0 to π radians.</summary>
    public double PhaseNoise
    {
        get;
        init => field = Require.Between("phase-noise", value, 0, Math.PI);
    }

    /// <summary>Standard deviation of each splitter's reflectivity about ½, from 0 to 0.25.</summary>
    public double SplitterError
    {
        get;
        init => field = Require.Between("splitter-error", value, 0, 0.25);
    }

    /// <summary>How long the Dolinar detector is blind after a click, in slots. From 1 on, it clicks once at most.</summary>
    public double DeadTime
    {
        get;
        init => field = Require.Between("dead-time", value, 0, 1e6);
    }

    /// <summary>How long the displacement takes to follow a click, in slots. From 1 on, it never follows.</summary>
    public double FeedbackDelay
    {
        get;
        init => field = Require.Between("feedback-delay", value, 0, 1e6);
    }

    /// <summary>The cap on the displacement's power u², in photons per slot, or null for no cap.</summary>
    public double? MaxDisplacement
    {
        get;
        init => field = value is { } cap ? Require.Between("max-displacement", cap, 0, 1e12) : null;
    }

    /// <summary>Whether the Dolinar loop is ever blind or late.</summary>
    internal bool Lags => DeadTime > 0 || FeedbackDelay > 0;

    /// <summary>Whether the Dolinar loop can apply the feedback that it was designed for, at once and in full.</summary>
    internal bool HasIdealLoop => !Lags && MaxDisplacement is null;

    /// <summary>Whether a Hadamard network sends light to ports that should be dark.</summary>
    internal bool Leaks => PhaseNoise > 0 || SplitterError > 0;

    /// <summary>The share of the input power that is detected behind <paramref name="stages"/> network stages.</summary>
    internal double Throughput(int stages) => Efficiency * Math.Pow(1 - StageLoss, stages);
}
