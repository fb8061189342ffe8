using Pppm.Coding;
using Pppm.Coding.Scppm;
using Pppm.Rates;

namespace Pppm.Formats.Rows;

/// <summary>The fields that say which code a link has.</summary>
internal static class CodeFields
{
    /// <summary>The standard's mode, beside its order; null for our own code.</summary>
    public static IReadOnlyList<Field<ScppmMode?>> Mode { get; } =
    [
        new("scppm_code_rate", mode => mode?.RateText),
        new("interleaver", mode => mode?.Interleaver is var (rows, step) ? new[] { rows, step } : null),
        new("repeat", mode => mode?.Repeat),
        new("frame_bytes", mode => mode?.FrameBytes),
    ];

    /// <summary>What decides the code, beside the scheme's parameters.</summary>
    public static IEnumerable<Field<T>> Of<T>(Func<T, RateResult> design, Func<T, CodeOptions> options) =>
        [
            .. RateFields
                .Settings.Where(field => field.Name is not ("duty" or "soft"))
                .Select(field => field.Of(design)),
            new("margin_db", row => options(row).Scppm is null ? options(row).Margin : null),
            new("frame", row => options(row).FrameCodewords),
            new("click_times", row => options(row).UsesTimes),
            new("sync", row => options(row).Sync),
            new("code", row => options(row).Name),
            .. Mode.Select(field => field.Of<T>(row => options(row).Scppm)),
        ];

    /// <summary>The options in a stored row, for a link of so many modes.</summary>
    public static CodeOptions Read(JsonRow row, int modes)
    {
        var options = new CodeOptions { UsesTimes = row["click_times"].GetBoolean(), Sync = row["sync"].GetBoolean() };
        return row.Text("code") switch
        {
            CodeOptions.OwnName => options with
            {
                Margin = row["margin_db"].GetDouble(),
                FrameLength = (int)row.Whole("frame"),
            },
            CodeOptions.StandardName => options with { Scppm = ReadMode(row, modes) },
            _ => throw new FormatException(),
        };
    }

    private static ScppmMode ReadMode(JsonRow row, int order) =>
        new(order, ScppmMode.ParseRate(row.Text("scppm_code_rate")))
        {
            Interleaver = row.Optional("interleaver")?.EnumerateArray().Select(JsonRow.Whole).ToArray() switch
            {
                null => null,
                [var rows, var step] => ((int)rows, (int)step),
                _ => throw new FormatException(),
            },
            Repeat = (int)row.Whole("repeat"),
            FrameBytes = (int)row.Whole("frame_bytes"),
        };
}
