using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Pppm.Formats.Rows;

/// <summary>
/// A hash of the values in a JSON object, whatever their layout, the order of their keys or the spelling of their
/// numbers.
/// </summary>
internal static class JsonDigest
{
    public static string Of(JsonObject root)
    {
        var text = Canonical(JsonElement.Parse(root.ToJsonString()));
        return Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(text)));
    }

    private static string Canonical(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => $"{{{string.Join(',', Members(element))}}}",
            JsonValueKind.Array => $"[{string.Join(',', element.EnumerateArray().Select(Canonical))}]",
            JsonValueKind.Number => $"{BitConverter.DoubleToUInt64Bits(element.GetDouble()):x16}",
            JsonValueKind.String => $"\"{element.GetString()}\"",
            _ => element.GetRawText(),
        };

    private static IEnumerable<string> Members(JsonElement element) =>
        element
            .EnumerateObject()
            .OrderBy(member => member.Name, StringComparer.Ordinal)
            .Select(member => $"{member.Name}:{Canonical(member.Value)}");
}
