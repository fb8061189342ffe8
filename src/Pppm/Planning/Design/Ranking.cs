using Pppm.Numerics;

namespace Pppm.Planning.Design;

/// <summary>Gives places, and calls a tie a tie.</summary>
internal static class Ranking
{
    /// <summary>Closed forms closer than this share are equal, since the weights are optimised to 1e-10.</summary>
    public const double Resolution = 1e-9;

    /// <summary>Whether the first interval lies wholly above the second.</summary>
    public static bool Exceeds(Interval first, Interval second) =>
        first.Low - second.High > Resolution * Math.Abs(second.High);

    /// <summary>The places of merits that are listed best first.</summary>
    public static Place[] Of(IReadOnlyList<Interval> merits)
    {
        var ranks = new int[merits.Count];
        var leader = 0;
        for (var index = 0; index < merits.Count; index++)
        {
            leader = Exceeds(merits[leader], merits[index]) ? index : leader;
            ranks[index] = leader + 1;
        }

        return [.. ranks.Select(rank => new Place(rank, ranks.AsSpan().Count(rank) > 1))];
    }
}
