using System.Text.RegularExpressions;

namespace Pppm.Formats.Tags;

/// <summary>The units that a column of times may name.</summary>
internal static partial class TimeUnits
{
    private static readonly Dictionary<string, double> Picoseconds = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ps"] = 1,
        ["picoseconds"] = 1,
        ["ns"] = 1e3,
        ["nanoseconds"] = 1e3,
        ["us"] = 1e6,
        ["\u00B5s"] = 1e6,
        ["microseconds"] = 1e6,
        ["ms"] = 1e9,
        ["milliseconds"] = 1e9,
        ["s"] = 1e12,
        ["sec"] = 1e12,
        ["seconds"] = 1e12,
    };

    private static readonly string[] Stems =
    [
        "timestamp",
        "timestamps",
        "time",
        "times",
        "timetag",
        "timetags",
        "tag",
        "tags",
        "t",
    ];

    /// <summary>The headers of a column of times, in lower case and without punctuation.</summary>
    public static IReadOnlyList<string> TimeNames { get; } =
    [
        .. Stems.SelectMany(stem =>
            Picoseconds
                .Keys.Append("\u03BCs")
                .SelectMany(unit => new[] { stem + unit, $"{stem}in{unit}" })
                .Prepend(stem)
        ),
    ];

    /// <summary>The same for a column of channels.</summary>
    public static IReadOnlyList<string> ChannelNames { get; } =
    ["channel", "ch", "chan", "channels", "channelnumber", "detector"];

    /// <summary>The picoseconds in a unit of that name; null if it is none.</summary>
    public static double? Named(string name) =>
        Picoseconds.TryGetValue(name.Replace('\u03BC', '\u00B5'), out var unit) ? unit : null;

    /// <summary>The unit that a header such as "time (ns)" or "TimestampNs" ends in. A plural's s is none.</summary>
    public static double? OfHeader(string header)
    {
        var words = Letters().Matches(header).Select(match => match.Value.ToLowerInvariant()).ToList();
        if (words is not [.., var last] || (words.Count == 1 && Stems.Contains(last)))
        {
            return null;
        }

        return Named(last)
            ?? Stems
                .Where(stem => last.StartsWith(stem, StringComparison.Ordinal) && last != stem + "s")
                .Select(stem =>
                    Named(last[stem.Length..]) ?? Named(last[stem.Length..].Replace("in", "", StringComparison.Ordinal))
                )
                .FirstOrDefault(unit => unit is not null);
    }

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();
}
