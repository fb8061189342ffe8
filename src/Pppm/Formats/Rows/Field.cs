namespace Pppm.Formats.Rows;

/// <summary>
/// One field of a JSON row and one column of CSV. Its value is null, text, a number, a truth value, a list of
/// numbers or a list of outcome counts.
/// </summary>
internal sealed record Field<T>(string Name, Func<T, object?> Value)
{
    /// <summary>The same field for rows that hold a <typeparamref name="T"/>.</summary>
    public Field<TRow> Of<TRow>(Func<TRow, T> part) => new(Name, row => Value(part(row)));
}
