namespace Pppm.Cli.Tests.Links;

/// <summary>
/// The stored files of the link's formats. They stay as released: a later format adds samples, and changes none.
/// </summary>
internal static class LinkSamples
{
    /// <summary>What <see cref="Link"/>, <see cref="Symbols"/> and <see cref="Detections"/> carry.</summary>
    public const string Message = "Few photons, many bits.\n";

    /// <summary>
    /// How <see cref="Tags"/> was recorded. A Python script drew it, with an efficiency of 0.8 and a noise of 0.02.
    /// </summary>
    public const string TagFlags = "--energy 0.25 --modes 4 --period 10ns --offset 123456789012ps --channels 1..4";

    public static string Link => StoredSample.Named("link-v1.json");

    public static string Symbols => StoredSample.Named("symbols-v1.csv");

    public static string Detections => StoredSample.Named("detections-v1.csv");

    public static string LabSymbols => StoredSample.Named("lab-symbols-v1.csv");

    public static string Tags => StoredSample.Named("lab-tags-v1.csv");
}
