using Pppm.Rates;

namespace Pppm.Cli.Options;

/// <summary>A scheme with all its settings but the energy.</summary>
internal sealed record Case(Scheme Scheme, OperatingPoint Settings)
{
    public OperatingPoint At(double energy) => Settings with { Energy = energy };
}
