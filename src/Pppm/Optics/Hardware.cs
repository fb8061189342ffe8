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
        init => field = Imperfection.Efficiency.Checked(value);
    } = 1;

    /// <summary>The share of power lost in each stage of the network, from 0 to 1.</summary>
    public double StageLoss
    {
        get;
        init => field = Imperfection.StageLoss.Checked(value);
    }

    /// <summary>Mean dark and background counts of one detector in a whole slot, from 0 to 10.</summary>
    public double Noise
    {
        get;
        init => field = Imperfection.Noise.Checked(value);
    }

    /// <summary>Interference visibility of the Dolinar displacement, from 0 to 1.</summary>
    public double Visibility
    {
        get;
        init => field = Imperfection.Visibility.Checked(value);
    } = 1;

    /// <summary>
    /// Standard deviation of the independent Gaussian phase on each transmitted mode, from 0 to π radians.
    /// </summary>
    public double PhaseNoise
    {
        get;
        init => field = Imperfection.PhaseNoise.Checked(value);
    }

    /// <summary>Standard deviation of each splitter's reflectivity about ½, from 0 to 0.25.</summary>
    public double SplitterError
    {
        get;
        init => field = Imperfection.SplitterError.Checked(value);
    }

    /// <summary>
    /// How long the Dolinar detector is blind after a click, in slots. From 1 on, it clicks once at most.
    /// </summary>
    public double DeadTime
    {
        get;
        init => field = Imperfection.DeadTime.Checked(value);
    }

    /// <summary>How long the displacement takes to follow a click, in slots. From 1 on, it never follows.</summary>
    public double FeedbackDelay
    {
        get;
        init => field = Imperfection.FeedbackDelay.Checked(value);
    }

    /// <summary>The cap on the displacement's power u², in photons per slot, or null for no cap.</summary>
    public double? MaxDisplacement
    {
        get;
        init => field = value is { } cap ? Imperfection.MaxDisplacement.Checked(cap) : null;
    }

    /// <summary>The parts that are not ideal.</summary>
    internal IEnumerable<Imperfection> Present =>
        ReferenceEquals(this, Ideal) ? [] : Imperfection.All.Where(each => each.IsIn(this));

    /// <summary>Whether the Dolinar loop is ever blind or late.</summary>
    internal bool Lags => DeadTime > 0 || FeedbackDelay > 0;

    /// <summary>Whether a Hadamard network sends light to ports that should be dark.</summary>
    internal bool Leaks => PhaseNoise > 0 || SplitterError > 0;

    /// <summary>
    /// The share of the input power that is detected behind <paramref name="stages"/> network stages.
    /// </summary>
    internal double Throughput(int stages) => Efficiency * Math.Pow(1 - StageLoss, stages);

    /// <summary>The hardware with only the chosen imperfections.</summary>
    internal Hardware Keep(Func<Imperfection, bool> isKept)
    {
        var kept = Ideal;
        foreach (var imperfection in Present.Where(isKept))
        {
            kept = imperfection.With(kept, imperfection.Get(this));
        }

        return kept;
    }
}
