using Pppm.Formats.Files;

namespace Pppm.Cli.Terminals;

/// <summary>
/// A command's surroundings. Results go to <paramref name="Out"/>; progress, notes and errors to
/// <paramref name="Error"/>.
/// </summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a screen.</param>
/// <param name="Cancellation">Set by Ctrl-C and SIGTERM.</param>
internal sealed record Terminal(Stream Out, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    /// <summary>Whether standard output is a screen too.</summary>
    public bool SharesScreen { get; init; }

    /// <summary>While a command runs, all that it writes to standard error goes through this.</summary>
    public ProgressDisplay Progress { get; init; } = new();

    /// <summary>
    /// Whether a path names standard output. Opened afresh, a redirected one would have two write positions.
    /// </summary>
    public static bool IsStandardOutput(string path) => path is "/dev/stdout" or "/dev/fd/1";

    public void Print(Action<TextWriter> write) => TextFile.Write(Out, write);

    public void Note(string text) => Progress.Write(Error, $"note: {text}{Error.NewLine}");
}
