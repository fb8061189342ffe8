using System.Globalization;
using Pppm.Simulation;

namespace Pppm.Formats.Rows;

/// <summary>Tells whether two sets of rows belong to one run, and so may be joined or continued.</summary>
internal static class ResultComparison
{
    private static readonly Field<SimulationResult>[] Parameters =
    [
        .. RateFields
            .Parameters.Concat(RateFields.Settings)
            .Where(field => field.Name is not ("duty" or "sign_prior"))
            .Select(field => field.Of<SimulationResult>(row => row.Design)),
        .. ResultFields.RunParameters,
    ];

    /// <summary>Each parameter in which two runs first differ, with both values. The shard is not compared.</summary>
    public static List<string> Differences(
        IReadOnlyList<SimulationResult> stored,
        IReadOnlyList<SimulationResult> other
    )
    {
        if (stored.Count != other.Count)
        {
            return [$"it has {stored.Count} point(s), not {other.Count}"];
        }

        return stored.Zip(other, Differences).FirstOrDefault(each => each.Count > 0) ?? [];
    }

    private static List<string> Differences(SimulationResult stored, SimulationResult other)
    {
        if (stored.Point.IsFirstModel != other.Point.IsFirstModel)
        {
            return [$"one of the two {SimulationRun.FirstModelRefusal}"];
        }

        var differences = new List<string>();
        foreach (var (name, valueOf) in Parameters)
        {
            var repeatsP = name == "weights" && stored.Design.P is not null;
            if (!repeatsP && !AreSame(valueOf(stored), valueOf(other)))
            {
                var flag = name.Replace("_planned", "", StringComparison.Ordinal).Replace('_', '-');
                differences.Add($"{flag} is {Show(valueOf(stored))}, not {Show(valueOf(other))}");
            }
        }

        return differences;
    }

    // Optimised values and grid points may differ in their last bits between systems.
    private static bool AreSame(object? first, object? second) =>
        (first, second) switch
        {
            (double a, double b) => Math.Abs(a - b) <= 1e-11 * Math.Abs(a),
            (IReadOnlyList<double> a, IReadOnlyList<double> b) => a.Count == b.Count
                && a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-10),
            _ => Equals(first, second),
        };

    private static string Show(object? value) =>
        value switch
        {
            null => "unset",
            IReadOnlyList<double> list => string.Join(
                ',',
                list.Select(item => item.ToString("g6", CultureInfo.InvariantCulture))
            ),
            _ => $"{value}".ToLowerInvariant(),
        };
}
