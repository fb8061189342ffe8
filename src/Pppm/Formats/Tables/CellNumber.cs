using System.Globalization;
using System.Text.RegularExpressions;

namespace Pppm.Formats.Tables;

/// <summary>Reads the number in a cell as spreadsheets of any locale save it.</summary>
internal static partial class CellNumber
{
    private const int MaxLength = 64;

    /// <summary>
    /// The cell with a decimal point, an ASCII minus, and no separators that can only group digits. Null if it is too
    /// long.
    /// </summary>
    public static string? Plain(ReadOnlySpan<char> cell)
    {
        if (cell.Length > MaxLength)
        {
            return null;
        }

        // A leading apostrophe is how a spreadsheet keeps a number as text.
        var text = cell.TrimStart('\'').ToString().Replace('\u2212', '-').Replace('\u2013', '-');
        return (
            Grouped().Match(text) is { Success: true } match
                ? text.Replace(match.Groups["mark"].Value, "", StringComparison.Ordinal)
                : text
        ).Replace(',', '.');
    }

    /// <summary>Whether the cell, such as 1,234 or 1.000, could have a decimal mark or a thousands separator.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> cell) => OneGroup().IsMatch(cell);

    /// <summary>Whether the cell, such as 1.23457E+11, is a large number that a spreadsheet has cut short.</summary>
    public static bool HasLostDigits(string plain) =>
        plain.Split('e', 'E') is [var digits, var exponent]
        && int.TryParse(exponent, CultureInfo.InvariantCulture, out var decade)
        && decade >= 11
        && digits.Count(char.IsAsciiDigit) <= decade;

    [GeneratedRegex(
        @"^[+-]?[1-9][0-9]{0,2}((?<mark>[\s'’_])[0-9]{3}(\k<mark>[0-9]{3})*|"
            + @"(?<mark>[.,])[0-9]{3}(\k<mark>[0-9]{3})+)([.,][0-9]+)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^'?[+\-\u2212\u2013]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();
}
