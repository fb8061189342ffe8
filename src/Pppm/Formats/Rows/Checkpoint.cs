using System.Diagnostics;
using Pppm.Formats.Files;
using Pppm.Simulation;

namespace Pppm.Formats.Rows;

/// <summary>A run's progress on disk. It is only ever replaced whole, and one process holds it at a time.</summary>
internal sealed class Checkpoint : IDisposable
{
    private readonly string _path;
    private readonly FileStream _lock;
    private readonly Stopwatch _sinceSave = Stopwatch.StartNew();
    private TimeSpan _interval;

    public Checkpoint(string path)
    {
        AtomicFile.CheckWritable(path);
        _path = path;

        // The lock is a file of its own, since saving replaces the checkpoint. The system frees it when the process
        // dies.
        var lockPath = RealPath.Of(path) + ".lock";
        try
        {
            _lock = new(
                lockPath,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                1,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException error) when (File.Exists(lockPath))
        {
            throw new JobFailedException(
                $"{path} is in use by another process: wait for it, or give each run its own --resume file.",
                error
            );
        }
    }

    /// <summary>What earlier runs saved, or null if there is nothing yet.</summary>
    public IReadOnlyList<SimulationResult>? Load(Action<string> note)
    {
        if (new FileInfo(RealPath.Of(_path)) is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        var rows = ResultFile.Load(_path, note);
        if (rows.Any(row => row.Point.IsFirstModel))
        {
            throw new InputException(
                "resume",
                $"{_path} {SimulationRun.FirstModelRefusal}, so the file is left as it is. "
                    + "'pppm merge' shows it; to run anew, give another file."
            );
        }

        return rows;
    }

    /// <summary>Refuses saved results that another command line made.</summary>
    public void RequireSameRun(IReadOnlyList<SimulationResult> saved, IReadOnlyList<SimulationResult> planned)
    {
        var savedShard = saved[0].Options.Shard;
        var shard = planned[0].Options.Shard;
        var differences =
            savedShard != shard
                ? [$"shard is {savedShard}, not {shard}"]
                : ResultComparison.Differences(saved, planned);
        if (differences.Count > 0)
        {
            throw new InputException(
                "resume",
                $"{_path} was made with other parameters: {string.Join("; ", differences)}. Repeat that command, "
                    + "or give another file."
            );
        }
    }

    /// <summary>Saves about once a second, or less often where saving is slow.</summary>
    public void SaveIfDue(IEnumerable<SimulationResult> rows)
    {
        if (_sinceSave.Elapsed < _interval)
        {
            return;
        }

        try
        {
            Save(rows);
        }
        catch (JobFailedException error) when (OperatingSystem.IsWindows() && BusyFile.MayPass(error.InnerException))
        {
            // Someone is still looking at the last checkpoint, which stands. That is no reason to end a long run.
            _interval = TimeSpan.FromMinutes(1);
        }
    }

    public void Save(IEnumerable<SimulationResult> rows)
    {
        _sinceSave.Restart();
        ResultFile.Save(_path, rows);
        _interval = TimeSpan.FromSeconds(Math.Max(1, 20 * _sinceSave.Elapsed.TotalSeconds));
    }

    public void Dispose() => _lock.Dispose();
}
