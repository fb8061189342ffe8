using Pppm.Receivers;

namespace Pppm.Rates.Likelihoods.Spreads;

/// <summary>With one pulse in a codeword, each click speaks for every port whose pulse could have caused it.</summary>
internal sealed class FootprintSpread(PortModel model, Footprint footprint, bool soft) : Spread
{
    public override void Reweigh(ReadOnlySpan<Click> clicks, Likelihood likelihood)
    {
        for (var index = 0; index < clicks.Length; index++)
        {
            likelihood[1, index] = likelihood[1, index] with { Llr = 0 };
        }

        foreach (var click in clicks)
        {
            var strayShare = footprint.FromOtherCodewords(click.Port);
            footprint.FindSources(click.Port, likelihood.Sources);
            foreach (var (port, share) in likelihood.Sources)
            {
                var (signal, noise) = model.Counts(share, strayShare);
                var index = likelihood.IndexOf(port);
                likelihood[1, index] = likelihood[1, index] with
                {
                    Llr = likelihood[1, index].Llr + Llr(click, signal, noise),
                };
            }
        }
    }

    private double Llr(Click click, double signal, double noise) =>
        soft && !model.Link.IsNumberResolving
            ? model.Timing.LlrNow(signal, noise) + (signal * (1 - click.Time))
            : click.Count * SlotTiming.LlrOfCount(signal, noise, model.Cells);
}
