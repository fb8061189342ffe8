using System.Diagnostics;
using Pppm.Formats.Files;

namespace Pppm.Formats.Rows;

/// <summary>A run's progress on disk. It is only ever replaced whole, and one process holds it at a time.</summary>
internal sealed class Checkpoint<T> : IDisposable
    where T : class
{
    private readonly RunFormat<T> _format;
    private readonly Lock _saving = new();
    private readonly FileStream _lock;
    private readonly Stopwatch _sinceSave = Stopwatch.StartNew();
    private TimeSpan _interval;

    public Checkpoint(string path, RunFormat<T> format)
    {
        AtomicFile.CheckWritable(path);
        Path = path;
        _format = format;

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

    public string Path { get; }

    /// <summary>What earlier runs saved, or null if there is nothing yet.</summary>
    public IReadOnlyList<T>? Load(Action<string> note)
    {
        if (new FileInfo(RealPath.Of(Path)) is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        var rows = _format.Load(Path, note);
        if (rows.Select(_format.Obsolescence).FirstOrDefault(reason => reason is not null) is { } obstacle)
        {
            throw new InputException(
                "resume",
                $"{Path} {obstacle}, so the file is left as it is. "
                    + "'pppm merge' shows it; to run anew, give another file."
            );
        }

        return rows;
    }

    /// <summary>Refuses saved results that another command line made.</summary>
    public void RequireSameRun(IReadOnlyList<T> saved, IReadOnlyList<T> planned)
    {
        var savedShard = _format.RunOf(saved[0]).Shard;
        var shard = _format.RunOf(planned[0]).Shard;
        var differences =
            savedShard != shard ? [$"shard is {savedShard}, not {shard}"] : _format.Differences(saved, planned);
        if (differences.Count > 0)
        {
            throw new InputException(
                "resume",
                $"{Path} was made with other parameters: {string.Join("; ", differences)}. Repeat that command, "
                    + "or give another file."
            );
        }
    }

    /// <summary>Saves about once a second, or less often where saving is slow.</summary>
    public void SaveIfDue(IEnumerable<T> rows)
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

    public void Save(IEnumerable<T> rows)
    {
        // An interrupted command saves while its work may still be doing so.
        lock (_saving)
        {
            _sinceSave.Restart();
            _format.Save(Path, rows);
            _interval = TimeSpan.FromSeconds(Math.Max(1, 20 * _sinceSave.Elapsed.TotalSeconds));
        }
    }

    public void Dispose() => _lock.Dispose();
}
