using Pppm.Cli.Options;
using Pppm.Cli.Terminals;

namespace Pppm.Cli.Commands;

/// <summary>One command: what the parser, the help and the command reference are all made from.</summary>
/// <param name="Name">The word after <c>pppm</c>.</param>
/// <param name="Summary">What it does.</param>
/// <param name="Examples">Whole command lines.</param>
/// <param name="Flags">The flags that it takes.</param>
/// <param name="Run">Does the job and returns the exit code.</param>
internal sealed record CommandSpec(
    string Name,
    string Summary,
    IReadOnlyList<string> Examples,
    IReadOnlyList<Flag> Flags,
    Func<Arguments, Terminal, int> Run
)
{
    /// <summary>The arguments without a flag, in order.</summary>
    public IReadOnlyList<Operand> Operands { get; init; } = [];
}

/// <summary>An argument without a flag, such as a file.</summary>
internal sealed record Operand(string Name, string Help, bool Optional = false, bool Repeats = false);
