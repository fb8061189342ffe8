using Pppm.Coding;
using Pppm.Coding.Measurement;

namespace Pppm.Formats.Rows;

/// <summary>The waterfalls of one or two codes, kept in a checkpoint if there is one.</summary>
/// <param name="checkpoint">Null to keep nothing.</param>
/// <param name="note">Hears of resuming, and of anything that had to be assumed.</param>
internal sealed class WaterfallJob(Checkpoint<WaterfallResult>? checkpoint, Action<string> note)
{
    private readonly IReadOnlyList<WaterfallResult>? _saved = checkpoint?.Load(note);

    public ulong? SavedSeed => _saved?[0].Setup.Seed;

    public List<WaterfallRun> Runs { get; private set; } = [];

    private IEnumerable<WaterfallResult> Rows => Runs.SelectMany(run => run.Rows);

    /// <summary>Finds the capacities, and takes over what the checkpoint holds.</summary>
    /// <exception cref="InputException">The checkpoint is of another run.</exception>
    public void Plan(
        IEnumerable<CodedLink> links,
        WaterfallOptions options,
        Action<string, double> progress,
        CancellationToken cancellation
    )
    {
        Runs = [.. links.Select(link => new WaterfallRun(link, options, cancellation))];
        Runs.ForEach(run => run.Plan(_saved ?? [], progress));
        if (checkpoint is null || _saved is null)
        {
            return;
        }

        checkpoint.RequireSameRun(_saved, [.. Rows]);
        Runs.ForEach(run => run.Resume(_saved));
        note($"Resuming from {checkpoint.Path}, with {Rows.Sum(row => row.Frames)} frames done.");
    }

    /// <summary>Sends frames until all are sent or it is cancelled, and saves now and then.</summary>
    public void Complete(Action<double> progress)
    {
        var all = Codewords(row => row.Share.Count);
        Report();
        Runs.ForEach(run => run.Complete(Report));

        void Report()
        {
            checkpoint?.SaveIfDue(Rows);
            progress(Codewords(row => row.Frames) / all);
        }
    }

    /// <summary>The rows as they stand, which the checkpoint then holds too.</summary>
    public List<WaterfallResult> Save()
    {
        List<WaterfallResult> rows = [.. Rows];
        checkpoint?.Save(rows);
        return rows;
    }

    // Frames would be a poor measure of work: one of our code is as long as a hundred of the standard's blocks.
    private double Codewords(Func<WaterfallResult, long> frames) =>
        Rows.Sum(row => (double)frames(row) * row.Options.FrameCodewords);
}
