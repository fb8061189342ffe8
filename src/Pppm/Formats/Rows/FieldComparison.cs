using System.Globalization;

namespace Pppm.Formats.Rows;

/// <summary>Tells whether two rows belong to one run, and so may be joined or continued.</summary>
internal static class FieldComparison
{
    /// <summary>Each field in which they differ, under the name of its flag and with both values.</summary>
    public static List<string> Differences<T>(IEnumerable<Field<T>> fields, T stored, T other)
    {
        var differences = new List<string>();
        foreach (var (name, valueOf) in fields)
        {
            var repeatsP = name == "weights" && valueOf(stored) is IReadOnlyList<double> { Count: 2 };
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
            (int[] a, int[] b) => a.SequenceEqual(b),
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
            int[] list => string.Join(',', list),
            _ => $"{value}".ToLowerInvariant(),
        };
}
