using System.Runtime.InteropServices;
using Pppm.Codes;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;

namespace Pppm.Coding.Mapping;

/// <summary>A received frame of codewords of one or two pulses.</summary>
internal sealed class ReceivedPairs(DecodingMetric metric, PairLabelling labelling) : ReceivedFrame(metric)
{
    // The product of two ratios must stay finite.
    private const double MaxLlr = 300;

    private readonly PairDemapper _demapper = new(labelling);
    private readonly List<Entry> _entries = [];
    private readonly List<ClickRatios> _clicked = [];
    private readonly List<double> _pairs = [];

    protected override void Clear()
    {
        _entries.Clear();
        _clicked.Clear();
        _pairs.Clear();
    }

    protected override void Add(int index, Likelihood likelihood)
    {
        ReadOnlySpan<(int Port, int Sign)> clicks = likelihood.Ports;
        for (int i = 0; i < clicks.Length; i++)
        {
            _clicked.Add(
                new(clicks[i].Port, Ratios(likelihood, 1, i, clicks[i].Sign), Ratios(likelihood, 2, i, clicks[i].Sign))
            );
        }

        if (likelihood.Pair is { } pair)
        {
            ReadOnlySpan<double> byWrongSigns = [pair.BothRight, pair.UpperWrong, pair.LowerWrong, pair.BothWrong];
            int read = (clicks[0].Sign < 0 ? 2 : 0) + (clicks[1].Sign < 0 ? 1 : 0);
            double ratio = Math.Exp(Math.Min(pair.Llr, 2 * MaxLlr));
            for (int signs = 0; signs < 4; signs++)
            {
                _pairs.Add(ratio * byWrongSigns[signs ^ read]);
            }
        }

        _entries.Add(new(index, _clicked.Count, _pairs.Count));
    }

    public override void Quantise(CodeLevel level, ReadOnlySpan<ulong> labels, Span<sbyte> llrs)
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
                Scrambler.Dither(First + codeword),
                llrs[codeword..],
                labels.Length
            );
            click = clickedEnd;
            pair = pairEnd;
        }
    }

    private SignRatios Ratios(Likelihood likelihood, int pulses, int click, int sign)
    {
        if (pulses > Prior.MaxPulses || Prior[pulses] == 0)
        {
            return new(1, 1);
        }

        (double llr, double bias) = likelihood[pulses, click];
        double ratio = Math.Exp(Math.Min(llr, MaxLlr));
        return new(ratio * (1 + (sign * bias)), ratio * (1 - (sign * bias)));
    }

    private readonly record struct Entry(int Codeword, int ClickedEnd, int PairEnd);
}
