using Pppm.Formats.Rows;
using Pppm.Simulation;

namespace Pppm.Cli.Options;

/// <summary>The flags of a run that can be split and resumed.</summary>
internal static class LongRunFlags
{
    /// <summary>The note of a run that was interrupted, and has a checkpoint.</summary>
    public const string GoesOn = "The same command goes on from here.";

    public static readonly Flag Part = new(
        "shard",
        "I/COUNT",
        "Run part I (from 0) of the same random stream; 'pppm merge' joins the parts."
    );
    public static readonly Flag Resume = new(
        "resume",
        "FILE",
        "Save progress in this file, and go on from it if it exists."
    );

    public static Shard ShardOf(Arguments arguments)
    {
        if (arguments.Text(Part) is not { } text)
        {
            return Shard.Whole;
        }

        if (Shard.Parse(text) is not { } shard)
        {
            throw Part.Refusal(
                text,
                $"I/COUNT with I from 0 to COUNT - 1 and COUNT up to {Shard.MaxCount}, such as 0/16"
            );
        }

        if (shard.Count > 1 && !arguments.Has(Flags.Seed))
        {
            throw new InputException(Part.Name, "needs --seed, so that all shards draw from the same stream.");
        }

        return shard;
    }

    /// <summary>Takes hold of the checkpoint; null if none is asked for.</summary>
    public static Checkpoint<T>? Open<T>(Arguments arguments, RunFormat<T> format)
        where T : class => arguments.Text(Resume) is { } path ? new(path, format) : null;
}
