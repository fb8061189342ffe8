namespace Pppm.Formats.Tables;

/// <summary>One line of a table, cut into cells without their quotes and padding. An instance is refilled.</summary>
internal sealed class TableLine
{
    private readonly List<Range> _cells = [];
    private string _text = "";

    public int Count => _cells.Count;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled { get; private set; }

    public ReadOnlySpan<char> this[int index] => _text.AsSpan(_cells[index]).Trim().Trim('"').Trim();

    /// <summary>Cuts at a separator outside quotes. A space stands for any run of white space.</summary>
    public void Cut(string text, char separator)
    {
        _text =
            separator == ' '
                ? string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                : text;
        _cells.Clear();
        var start = 0;
        var quoted = false;
        for (var index = 0; index < _text.Length; index++)
        {
            quoted ^= _text[index] == '"';
            if (_text[index] == separator && !quoted)
            {
                _cells.Add(start..index);
                start = index + 1;
            }
        }

        _cells.Add(start..);
        for (Filled = Count; Filled > 0 && this[Filled - 1].IsEmpty; )
        {
            Filled--;
        }
    }
}
