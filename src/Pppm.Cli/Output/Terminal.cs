using System.Text;

namespace Pppm.Cli.Output;

/// <summary>A command's surroundings. Results go to <paramref name="Out"/>; progress, notes and errors to <paramref name="Error"/>.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a screen.</param>
/// <param name="Cancellation">Set by Ctrl-C and SIGTERM.</param>
internal sealed record Terminal(Stream Out, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    /// <summary>Writes UTF-8 with Unix line ends, the same on every system.</summary>
    public static void WriteText(Stream stream, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 14, leaveOpen: true)
        {
            NewLine = "\n",
        };
        write(writer);
    }

    public void Print(Action<TextWriter> write) => WriteText(Out, write);

    public void Note(string text) => Error.WriteLine($"note: {text}");
}
