using Pppm.Cli.Options;

namespace Pppm.Cli.Explorer.Routes;

/// <summary>One address that computes.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Flags">The flags that its query may hold.</param>
/// <param name="Formats">The values that <c>format</c> may take.</param>
/// <param name="Answer">Does the work, and writes the reply.</param>
internal sealed record Route(string Path, IReadOnlyList<Flag> Flags, IReadOnlyList<string> Formats, Action<Job> Answer)
{
    /// <summary>Whether it gets a simulation's time.</summary>
    public bool IsLong { get; init; }
}

/// <summary>One request to a route. The cancellation is set when the client leaves or the time is up.</summary>
internal sealed record Job(Query Query, Reply Reply, int Threads, CancellationToken Cancellation);
