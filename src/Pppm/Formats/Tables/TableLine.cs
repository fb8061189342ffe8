using System.Runtime.CompilerServices;

namespace Pppm.Formats.Tables;

/// <summary>One line of a table, cut into cells without their quotes and padding. An instance is refilled.</summary>
internal sealed class TableLine
{
    private readonly List<(int Start, int Length)> _cells = [];
    private string _text = "";

    public int Count => _cells.Count;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled { get; private set; }

    public ReadOnlySpan<char> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var (start, length) = _cells[index];
            return _text.AsSpan(start, length);
        }
    }

    /// <summary>Cuts at a separator outside quotes. A space stands for any run of white space.</summary>
    public void Cut(string text, char separator)
    {
        _text =
            separator == ' '
                ? string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                : text;
        _cells.Clear();
        Filled = 0;
        ReadOnlySpan<char> line = _text;
        var start = 0;
        var quoted = false;
        for (var index = 0; line[index..].IndexOfAny(separator, '"') is >= 0 and var skipped; index++)
        {
            index += skipped;
            quoted ^= line[index] == '"';
            if (line[index] == separator && !quoted)
            {
                Add(start, line[start..index]);
                start = index + 1;
            }
        }

        Add(start, line[start..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int start, ReadOnlySpan<char> cell)
    {
        // Most cells begin and end with plain ASCII.
        if (cell is not ([> '"' and <= '~', ..] and [.., > '"' and <= '~']))
        {
            cell = cell.Trim().Trim('"').Trim();
            _text.AsSpan().Overlaps(cell, out start);
        }

        _cells.Add((start, cell.Length));
        Filled = cell.IsEmpty ? Filled : Count;
    }
}
