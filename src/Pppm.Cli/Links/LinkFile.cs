using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Pppm.Cli.Input;
using Pppm.Cli.Output;
using Pppm.Coding;
using Pppm.Coding.Mapping;
using Pppm.Optics;
using Pppm.Rates;

namespace Pppm.Cli.Links;

/// <summary>
/// The link description. It stores p and the measured channel, so a decoder rebuilds the code with neither optimiser nor
/// simulator, whose later releases may give other digits.
/// </summary>
/// <param name="Path">Where it is stored.</param>
/// <param name="Link">The link and its codes.</param>
/// <param name="Bytes">The length of the file that it carries.</param>
/// <param name="Codewords">The length of the transmission.</param>
/// <param name="Check">A hash of all the rest, by which the tables name their link.</param>
internal sealed record LinkFile(string Path, CodedLink Link, long Bytes, long Codewords, string Check)
{
    private const string Format = "pppm link",
        Advice = "Give the file that 'pppm encode --link' wrote, unchanged.";
    private const int Version = 1,
        MaxBytes = 1 << 20;

    public static LinkFile Of(FramePlan plan, string path) =>
        new(path, plan.Link, plan.Bytes, plan.Codewords, Hash(Content(plan.Link, plan.Bytes, plan.Codewords)));

    public static LinkFile Load(string path)
    {
        var text = TextFile.ReadAllText(path, MaxBytes);
        try
        {
            var options = new JsonDocumentOptions
            {
                AllowDuplicateProperties = false,
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
            };
            return JsonNode.Parse(text, documentOptions: options) is JsonObject root && $"{root["format"]}" == Format
                ? Read(path, root)
                : throw new InputException($"this is not a link description. {Advice}");
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}, line {(error.LineNumber ?? 0) + 1}: this is not whole, valid JSON. {Advice}"
            );
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: {error.Message}");
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException($"{path}: a value is missing or damaged. {Advice}");
        }
    }

    /// <summary>Builds the codes of the frames.</summary>
    public FramePlan Plan() =>
        new FramePlan(Link, Bytes) is var plan && plan.Codewords == Codewords
            ? plan
            : throw new InputException(
                $"{Path} describes {Codewords} codewords, but its code gives {plan.Codewords}. {Advice}"
            );

    /// <summary>One value, or one level, to a line.</summary>
    public void Write(Stream stream)
    {
        var root = Content(Link, Bytes, Codewords);
        root["check"] = Check;
        var lines = root.Select(entry =>
            $"  \"{entry.Key}\": "
            + (
                entry.Value is JsonArray items
                    ? $"[\n    {string.Join(",\n    ", items.Select(item => item?.ToJsonString()))}\n  ]"
                    : entry.Value?.ToJsonString() ?? "null"
            )
        );
        Terminal.WriteText(stream, writer => writer.WriteLine($"{{\n{string.Join(",\n", lines)}\n}}"));
    }

    private static JsonObject Content(CodedLink link, long bytes, long codewords)
    {
        var point = link.Design.Point;
        return new([
            new("format", Format),
            new("version", Version),
            new("bytes", bytes),
            new("codewords", codewords),
            new("scheme", link.Design.Scheme.Name),
            new("energy", point.Energy),
            new("modes", link.Modes),
            new("p", point.P),
            new("steps", point.Steps),
            new("constant_envelope", point.ConstantEnvelope),
            .. Imperfection.All.Select(each => new KeyValuePair<string, JsonNode?>(
                Key(each),
                each.Get(point.Hardware)
            )),
            new("margin_db", link.Options.Margin),
            new("frame", link.Options.FrameLength),
            new("click_times", link.Options.UsesTimes),
            new("stages", Content(link.Profile.Levels)),
            new("whole_fields", Content(link.Profile.WholeFields)),
        ]);
    }

    private static JsonArray Content(IEnumerable<MeasuredLevel> levels) =>
        [
            .. levels.Select(level => new JsonObject
            {
                ["field"] = level.Bits.Field.ToString().ToLowerInvariant(),
                ["start"] = level.Bits.Start,
                ["width"] = level.Bits.Width,
                ["right"] = new JsonArray([.. level.Channel.Right.Select(count => (JsonNode)count)]),
                ["wrong"] = new JsonArray([.. level.Channel.Wrong.Select(count => (JsonNode)count)]),
            }),
        ];

    private static LinkFile Read(string path, JsonObject root)
    {
        if (Whole(root["version"]) is var version and not Version)
        {
            throw new InputException(
                $"version {version} is not one that pppm {SimulationRows.ProgramVersion} reads: upgrade pppm."
            );
        }

        var check = $"{root["check"]}";
        root.Remove("check");
        if (check != Hash(root))
        {
            throw new InputException($"its values do not fit its check, so it was edited or damaged. {Advice}");
        }

        var point = new OperatingPoint(Value<double>(root["energy"]))
        {
            Modes = (int)Whole(root["modes"]),
            P = (double?)root["p"],
            Steps = (int?)(double?)root["steps"],
            ConstantEnvelope = Value<bool>(root["constant_envelope"]),
            Hardware = Imperfection.All.Aggregate(Hardware.Ideal, (hardware, each) =>
                each.With(hardware, (double?)root[Key(each)])
            ),
        };
        var options = new CodeOptions
        {
            Margin = Value<double>(root["margin_db"]),
            FrameLength = (int)Whole(root["frame"]),
            UsesTimes = Value<bool>(root["click_times"]),
        };
        var design = CodedLink.Settle(SchemeCatalogue.Named(Value<string>(root["scheme"])), point);
        return new(
            path,
            new(design, options, new(Levels(root["stages"]), Levels(root["whole_fields"]))),
            Whole(root["bytes"]),
            Whole(root["codewords"]),
            check
        );
    }

    private static List<MeasuredLevel> Levels(JsonNode? list) =>
        [
            .. Items(list)
                .Select(level => new MeasuredLevel(
                    new(
                        Enum.Parse<LabelField>(Value<string>(level?["field"]), ignoreCase: true),
                        (int)Whole(level?["start"]),
                        (int)Whole(level?["width"])
                    ),
                    new([.. Items(level?["right"]).Select(Whole)], [.. Items(level?["wrong"]).Select(Whole)])
                )),
        ];

    private static JsonArray Items(JsonNode? node) => node?.AsArray() ?? throw new FormatException();

    private static T Value<T>(JsonNode? node) => node is null ? throw new FormatException() : node.GetValue<T>();

    // Another program may have saved 32 as 32.0.
    private static long Whole(JsonNode? node) => (long)Value<double>(node);

    private static string Key(Imperfection imperfection) => imperfection.Name.Replace('-', '_');

    private static string Hash(JsonObject root) =>
        Convert.ToHexStringLower(
            XxHash64.Hash(Encoding.UTF8.GetBytes(Canonical(JsonElement.Parse(root.ToJsonString()))))
        );

    // The values alone, whatever their layout, the order of their keys or the spelling of their numbers.
    private static string Canonical(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object =>
                $"{{{string.Join(',', element.EnumerateObject().OrderBy(each => each.Name, StringComparer.Ordinal).Select(each => $"{each.Name}:{Canonical(each.Value)}"))}}}",
            JsonValueKind.Array => $"[{string.Join(',', element.EnumerateArray().Select(Canonical))}]",
            JsonValueKind.Number => $"{BitConverter.DoubleToUInt64Bits(element.GetDouble()):x16}",
            JsonValueKind.String => $"\"{element.GetString()}\"",
            _ => element.GetRawText(),
        };
}
