namespace Pppm.Cli.Options;

/// <summary>The flags that ask for a plot, and say how to draw it.</summary>
internal static class PlotFlags
{
    /// <summary>How any plot is lettered.</summary>
    public static IReadOnlyList<Flag> Look { get; } = [];

    /// <summary>What a plot of several schemes' rates shows.</summary>
    public static IReadOnlyList<Flag> View { get; } = [];
}
