using Pppm.Codes;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;

namespace Pppm.Coding.Mapping;

/// <summary>The likelihood ratios on a run of codewords. Those without a click take no room, and say nothing.</summary>
internal abstract class ReceivedFrame(DecodingMetric metric)
{
    /// <summary>A codeword with more clicks counts as lost, which bounds the memory and the work.</summary>
    public const int MaxClicks = 256;

    private readonly Likelihood _likelihood = new();

    protected Prior Prior { get; } = metric.Link.Prior;

    /// <summary>The number of the run's first codeword in the link.</summary>
    protected long First { get; private set; }

    public static ReceivedFrame For(DecodingMetric metric) => Labelling.Of(metric.Link).CreateFrame(metric);

    /// <summary>
    /// Empties the frame, for the run that starts at codeword <paramref name="firstCodeword"/> of the link.
    /// </summary>
    public void Restart(long firstCodeword)
    {
        First = firstCodeword;
        Clear();
    }

    /// <summary>Adds the detection of a codeword, counted from the start of the link.</summary>
    public void Add(long codeword, Detection detection)
    {
        if (detection.Clicks.Length is 0 or > MaxClicks)
        {
            return;
        }

        metric.Weigh(detection, _likelihood);
        Add((int)(codeword - First), _likelihood);
    }

    /// <summary>
    /// Quantises the LLRs of a level's bits against <paramref name="labels"/>, whose earlier bits are taken as true:
    /// first bit 0 of every codeword, then bit 1, and so on.
    /// </summary>
    public abstract void Quantise(CodeLevel level, ReadOnlySpan<ulong> labels, Span<sbyte> llrs);

    protected abstract void Clear();

    protected abstract void Add(int index, Likelihood likelihood);
}
