namespace Pppm.Cli.Explorer;

internal sealed record PageFile(string MediaType, byte[] Content);

/// <summary>
/// The page's files, from the assembly. A request picks one from this table, and never reaches the disk.
/// </summary>
internal static class PageFiles
{
    private static readonly Dictionary<string, PageFile> ByPath = typeof(PageFiles)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith("page/", StringComparison.Ordinal))
        .ToDictionary(name => name == "page/index.html" ? "/" : "/" + name, Load);

    public static PageFile? At(string? path) => ByPath.GetValueOrDefault(path ?? "/");

    private static PageFile Load(string name)
    {
        using var stream = typeof(PageFiles).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        var mediaType = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".svg" => "image/svg+xml",
            _ => "text/plain",
        };
        return new(mediaType, content);
    }
}
