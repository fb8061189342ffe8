using Pppm.Numerics;

namespace Pppm.Simulation.Samplers;

/// <summary>
/// One thread's share of a run: sends blocks of codewords, and keeps what it saw until it is collected.
/// </summary>
internal abstract class Sampler
{
    /// <summary>Makes <see cref="Send"/> throw in mid-block, wherever a block can take long.</summary>
    public CancellationToken Abandon { get; set; }

    protected Tally Tally { get; private set; } = new();

    public abstract void Send(int codewords, RandomSource random);

    /// <summary>Hands over all that was seen since the last call.</summary>
    public virtual Tally Collect()
    {
        var seen = Tally;
        Tally = new();
        return seen;
    }
}
