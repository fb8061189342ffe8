namespace Pppm.Coding.Mapping;

/// <summary>What one click says for a pulse of either sign on its port, against no pulse there.</summary>
internal readonly record struct SignRatios(double Plus, double Minus)
{
    /// <summary>By how much the mean over both signs exceeds that of a port without a click.</summary>
    public double Excess => ((Plus + Minus) / 2) - 1;

    public double Of(int sign) => sign > 0 ? Plus : Minus;
}

/// <summary>A clicked port, and what it says in a codeword of one pulse and in a codeword of two.</summary>
internal readonly record struct ClickRatios(int Port, SignRatios One, SignRatios Two);

/// <summary>
/// The decoding metric of one codeword's detection: q is the product of the ratios of its pulses on clicked ports. With
/// exactly two clicks, <paramref name="pair"/> replaces that product for the codewords that light both.
/// </summary>
/// <param name="clicked">The clicked ports.</param>
/// <param name="pair">Empty, or the ratios for signs ++, +-, -+ and -- in the order of the clicks.</param>
internal readonly ref struct CodewordRatios(ReadOnlySpan<ClickRatios> clicked, ReadOnlySpan<double> pair)
{
    public ReadOnlySpan<ClickRatios> Clicked { get; } = clicked;

    private ReadOnlySpan<double> Pair { get; } = pair;

    /// <summary>
    /// What the mean ratio of the codewords on two clicked ports has beyond 1 and each click's own excess.
    /// </summary>
    public double JointExcess(int first, int second) =>
        Pair.IsEmpty
            ? Clicked[first].Two.Excess * Clicked[second].Two.Excess
            : ((Pair[0] + Pair[1] + Pair[2] + Pair[3]) / 4) - 1 - Clicked[0].Two.Excess - Clicked[1].Two.Excess;

    /// <summary>q for <paramref name="symbol"/>.</summary>
    public double Ratio(Symbol symbol)
    {
        int first = Find(symbol.Port);
        if (symbol.Pulses == 1)
        {
            return first < 0 ? 1 : Clicked[first].One.Of(symbol.Sign);
        }

        int second = Find(symbol.SecondPort);
        if (!Pair.IsEmpty && first >= 0 && second >= 0)
        {
            return Pair[(symbol.Sign < 0 ? 2 >> first : 0) + (symbol.SecondSign < 0 ? 2 >> second : 0)];
        }

        return (first < 0 ? 1 : Clicked[first].Two.Of(symbol.Sign))
            * (second < 0 ? 1 : Clicked[second].Two.Of(symbol.SecondSign));
    }

    private int Find(int port)
    {
        int index = Clicked.Length - 1;
        while (index >= 0 && Clicked[index].Port != port)
        {
            index--;
        }

        return index;
    }
}
