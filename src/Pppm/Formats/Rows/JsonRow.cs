using System.Text.Json;

namespace Pppm.Formats.Rows;

/// <summary>A JSON object that remembers which field was read last, for the message if that fails.</summary>
internal sealed class JsonRow(JsonElement element)
{
    // Beyond this, a tool that keeps numbers as doubles has lost digits.
    private const decimal LargestExactDouble = 1L << 53;

    public string LastRead { get; private set; } = "";

    public JsonElement this[string name] => element.GetProperty(LastRead = name);

    /// <summary>A whole number, which JSON tools may have saved as 16.0 or 1e6.</summary>
    public static decimal Whole(JsonElement value)
    {
        if (value.TryGetUInt64(out var plain))
        {
            return plain;
        }

        var number = value.GetDecimal();
        if (!decimal.IsInteger(number) || number >= LargestExactDouble)
        {
            throw new FormatException();
        }

        return number;
    }

    public bool Has(string name) => element.TryGetProperty(name, out _);

    public JsonElement? Optional(string name) =>
        this[name] is { ValueKind: not JsonValueKind.Null } value ? value : null;

    /// <summary>A field that older releases did not write.</summary>
    public JsonElement? IfPresent(string name) => Has(name) ? Optional(name) : null;

    public decimal Whole(string name) => Whole(this[name]);

    public decimal? OptionalWhole(string name) => Optional(name) is { } value ? Whole(value) : null;

    public string Text(string name) => this[name].GetString() ?? throw new FormatException();
}
