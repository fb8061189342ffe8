using Pppm.Planning;

namespace Pppm.Cli.Input;

/// <summary>Loads scenarios: the user's files, and the examples that the tool carries.</summary>
internal static class ScenarioFile
{
    private const int MaxBytes = 64 * 1024;
    private const string ResourceFolder = "scenarios/";

    public static IReadOnlyList<string> ExampleNames { get; } =
    [
        .. typeof(ScenarioFile)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourceFolder, StringComparison.Ordinal))
            .Select(name => Path.GetFileNameWithoutExtension(name))
            .Order(StringComparer.Ordinal),
    ];

    /// <exception cref="InputException">The file is not a valid scenario. The message has the file and line.</exception>
    public static Scenario Load(string path) => Parse(TextFile.ReadAllText(path, MaxBytes), path);

    public static Scenario Example(string name) => Parse(ExampleText(name), name + ".toml");

    /// <summary>An example's file, comments and all.</summary>
    public static string ExampleText(string name)
    {
        if (!ExampleNames.Contains(name))
        {
            throw new InputException(
                "example",
                $"\"{name}\" is unknown: give one of {string.Join(", ", ExampleNames)}."
            );
        }

        using StreamReader reader = new(
            typeof(ScenarioFile).Assembly.GetManifestResourceStream($"{ResourceFolder}{name}.toml")!
        );
        return reader.ReadToEnd();
    }

    /// <summary>Reads a scenario's text. Messages call it <paramref name="source"/>.</summary>
    public static Scenario Parse(string text, string source) =>
        new ScenarioReader(new TomlSettings(text, source)).Read(Path.GetFileNameWithoutExtension(source));
}
