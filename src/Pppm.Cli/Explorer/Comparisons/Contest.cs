using Pppm.Planning.Design;

namespace Pppm.Cli.Explorer.Comparisons;

/// <summary>Who wins at one energy.</summary>
/// <param name="PhotonsPerSlot">The energy.</param>
/// <param name="Leaders">
/// For each of <see cref="PeakLimits"/>, the schemes that no other is shown to beat. Null while a rival has no rate.
/// </param>
internal sealed record Contest(double PhotonsPerSlot, IReadOnlyList<string[]>? Leaders)
{
    /// <summary>The limits on peak over mean power within which winners are named; null for none.</summary>
    public static IReadOnlyList<double?> PeakLimits { get; } = [null, 2, 1];

    /// <summary>The contests at the energies that all the schemes which may win have in common.</summary>
    public static List<Contest> Of(IEnumerable<Entry> entries)
    {
        // A scheme that leaves out some of the hardware would make the race unfair.
        var contenders = entries
            .Where(entry => entry.Scheme.CanBeBuilt && entry.Case.Settings.LeftOut is null)
            .ToList();
        var count = contenders.DistinctBy(entry => entry.Scheme).Count();
        var fields = contenders.GroupBy(entry => entry.PhotonsPerSlot).Where(field => field.Count() == count);
        return [.. fields.Select(Among)];
    }

    private static Contest Among(IGrouping<double, Entry> field)
    {
        var rows = ComparedRow.Of(field);
        return new(
            field.Key,
            rows.Count < field.Count() ? null : [.. PeakLimits.Select(limit => LeadersWithin(limit, rows))]
        );
    }

    private static string[] LeadersWithin(double? limit, IEnumerable<ComparedRow> rows)
    {
        var allowed = rows.Where(row => row.BitsPerSlot.High > 0 && (limit is null || row.Design.PeakToMean <= limit))
            .OrderByDescending(row => row.BitsPerSlot.Value)
            .ToList();
        return
        [
            .. allowed
                .Where(row => !allowed.Any(other => Ranking.Exceeds(other.BitsPerSlot, row.BitsPerSlot)))
                .Select(row => row.Scheme.Name),
        ];
    }
}
