using System.Runtime.InteropServices;
using Pppm.Codes;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;

namespace Pppm.Coding.Mapping;

/// <summary>The likelihood ratios on a run of codewords. Those without a click take no room, and say nothing.</summary>
internal sealed class ReceivedFrame(DecodingMetric metric)
{
    /// <summary>A codeword with more clicks counts as lost, which bounds the memory and the work.</summary>
    public const int MaxClicks = 64;

    // The product of two ratios must stay finite.
    private const double MaxLlr = 300;

    private readonly Demapper _demapper = new(Labelling.Of(metric.Link));
    private readonly Likelihood _likelihood = new();
    private readonly List<Entry> _entries = [];
    private readonly List<ClickRatios> _clicked = [];
    private readonly List<double> _pairs = [];
    private long _first;

    /// <summary>
    /// Empties the frame, for the run that starts at codeword <paramref name="firstCodeword"/> of the link.
    /// </summary>
    public void Restart(long firstCodeword)
    {
        _first = firstCodeword;
        _entries.Clear();
        _clicked.Clear();
        _pairs.Clear();
    }

    /// <summary>Adds the detection of a codeword, counted from the start of the link.</summary>
    public void Add(long codeword, Detection detection)
    {
        if (detection.Clicks.Length is 0 or > MaxClicks)
        {
            return;
        }

        metric.Weigh(detection, _likelihood);
        ReadOnlySpan<(int Port, int Sign)> clicks = _likelihood.Ports;
        for (int i = 0; i < clicks.Length; i++)
        {
            _clicked.Add(new(clicks[i].Port, Ratios(1, i, clicks[i].Sign), Ratios(2, i, clicks[i].Sign)));
        }

        if (_likelihood.Pair is { } pair)
        {
            ReadOnlySpan<double> byWrongSigns = [pair.BothRight, pair.UpperWrong, pair.LowerWrong, pair.BothWrong];
            int read = (clicks[0].Sign < 0 ? 2 : 0) + (clicks[1].Sign < 0 ? 1 : 0);
            double ratio = Math.Exp(Math.Min(pair.Llr, 2 * MaxLlr));
            for (int signs = 0; signs < 4; signs++)
            {
                _pairs.Add(ratio * byWrongSigns[signs ^ read]);
            }
        }

        _entries.Add(new((int)(codeword - _first), _clicked.Count, _pairs.Count));
    }

    /// <summary>
    /// Quantises the LLRs of a level's bits against <paramref name="labels"/>: first bit 0 of every codeword, then bit
    /// 1, and so on.
    /// </summary>
    public void Quantise(CodeLevel level, ReadOnlySpan<ulong> labels, Span<sbyte> llrs)
    {
        ReadOnlySpan<ClickRatios> allClicked = CollectionsMarshal.AsSpan(_clicked);
        ReadOnlySpan<double> allPairs = CollectionsMarshal.AsSpan(_pairs);
        llrs.Clear();
        int click = 0;
        int pair = 0;
        foreach ((int codeword, int clickedEnd, int pairEnd) in CollectionsMarshal.AsSpan(_entries))
        {
            CodewordRatios ratios = new(allClicked[click..clickedEnd], allPairs[pair..pairEnd]);
            _demapper.Read(
                ratios,
                level,
                labels[codeword],
                Scrambler.Dither(_first + codeword),
                llrs[codeword..],
                labels.Length
            );
            click = clickedEnd;
            pair = pairEnd;
        }
    }

    private SignRatios Ratios(int pulses, int click, int sign)
    {
        if (pulses > metric.Link.Prior.MaxPulses || metric.Link.Prior[pulses] == 0)
        {
            return new(1, 1);
        }

        (double llr, double bias) = _likelihood[pulses, click];
        double ratio = Math.Exp(Math.Min(llr, MaxLlr));
        return new(ratio * (1 + (sign * bias)), ratio * (1 - (sign * bias)));
    }

    private readonly record struct Entry(int Codeword, int ClickedEnd, int PairEnd);
}
