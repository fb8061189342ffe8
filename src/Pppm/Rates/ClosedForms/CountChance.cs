using Pppm.Numerics;

namespace Pppm.Rates.ClosedForms;

/// <summary>The chance of one outcome under each of two inputs.</summary>
/// <param name="Dim">Under the first.</param>
/// <param name="Bright">Under the second.</param>
/// <param name="Difference">The second less the first, with all its digits.</param>
internal readonly record struct CountChance(double Dim, double Bright, double Difference)
{
    /// <summary>From the two chances and ln of their ratio.</summary>
    public static CountChance Of(double dim, double bright, double llr) =>
        new(dim, bright, Math.Abs(llr) < 1 ? dim * Stable.ExpM1(llr) : bright - dim);

    /// <summary>This outcome's share of the mutual information: the divergence of each input from the mean.</summary>
    public double Information(double brightChance)
    {
        var dimChance = 1 - brightChance;
        var mean = (dimChance * Dim) + (brightChance * Bright);
        if (mean < 1e-300)
        {
            return 0;
        }

        var ofBright = Entropy.Divergence(dimChance * Difference / mean);
        var ofDim = Entropy.Divergence(-brightChance * Difference / mean);
        return mean * ((brightChance * ofBright) + (dimChance * ofDim));
    }
}
