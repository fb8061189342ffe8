using Pppm.Rates;

namespace Pppm.Cli.Plots;

/// <summary>A scheme's proper name and colour, the same in every plot and in the explorer.</summary>
/// <param name="Title">What a legend calls it.</param>
/// <param name="Colour">As #RRGGBB.</param>
internal sealed record SchemeStyle(string Title, string Colour)
{
    // The schemes that are compared most have Okabe and Ito's colours, which colour blindness keeps apart.
    private static readonly Dictionary<string, SchemeStyle> Known = new()
    {
        ["holevo"] = new("Holevo limit", "#000000"),
        ["holevo-bpsk"] = new("Holevo limit of BPSK", "#777777"),
        ["dolinar"] = new("BPSK, Dolinar", "#D55E00"),
        ["kennedy"] = new("BPSK, Kennedy", "#882255"),
        ["homodyne-bpsk"] = new("BPSK, homodyne", "#EE3377"),
        ["homodyne"] = new("Homodyne capacity", "#999933"),
        ["heterodyne"] = new("Heterodyne capacity", "#44AA99"),
        ["ook"] = new("On-off keying", "#8C510A"),
        ["ternary"] = new("Ternary (0, +, −)", "#CC79A7"),
        ["ppm"] = new("PPM", "#AA4499"),
        ["green-machine"] = new("Green Machine", "#009E73"),
        ["hadamard"] = new("Hadamard code", "#E69F00"),
        ["pppm"] = new("PPPM", "#0072B2"),
        ["pppm-bound"] = new("PPPM, the paper's bound", "#56B4E9"),
        ["pppm-printed"] = new("PPPM, the bound as printed", "#99AABB"),
        ["multipulse"] = new("Multipulse PPPM", "#332288"),
    };

    public static SchemeStyle Of(Scheme scheme) => Known.GetValueOrDefault(scheme.Name) ?? new(scheme.Name, "#555555");
}
