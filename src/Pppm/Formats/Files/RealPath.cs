namespace Pppm.Formats.Files;

/// <summary>Finds the file that a path really names.</summary>
internal static class RealPath
{
    private const int MaxLinks = 40;

    /// <summary>The absolute path with every symbolic link followed. The file need not exist.</summary>
    public static string Of(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path), ref links);
    }

    /// <summary>
    /// Whether the path names an open descriptor, whose link must not be followed to the file behind it.
    /// </summary>
    public static bool IsDescriptor(string fullPath) =>
        fullPath is "/dev/stdin" or "/dev/stdout" or "/dev/stderr"
        || fullPath.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || fullPath.StartsWith("/proc/", StringComparison.Ordinal);

    /// <summary>Whether two paths name one file, through symbolic links, hard links or another letter case.</summary>
    public static bool AreSameFile(string first, string second)
    {
        FileInfo a = new(Of(first));
        FileInfo b = new(Of(second));
        if (a.FullName == b.FullName)
        {
            return true;
        }

        bool lookAlike =
            a.Exists && b.Exists && a.Length > 0 && a.Length == b.Length && a.LastWriteTimeUtc == b.LastWriteTimeUtc;
        if (!lookAlike)
        {
            return false;
        }

        // .NET does not show inode numbers, but a lock taken under one name holds under every other.
        using FileStream? locked = TryLock(a);
        using FileStream? alsoLocked = TryLock(b);
        return alsoLocked is null;
    }

    private static FileStream? TryLock(FileInfo file)
    {
        try
        {
            return file.Open(FileMode.Open, FileAccess.Read, FileShare.None);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static string Follow(string path, ref int links)
    {
        if (IsDescriptor(path) || Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = Follow(parent, ref links);
        string resolved = Path.Join(folder, Path.GetFileName(path));
        if (new FileInfo(resolved).LinkTarget is not { } target)
        {
            return resolved;
        }

        if (!(++links <= MaxLinks))
        {
            throw new IOException("its symbolic links form a loop");
        }

        return Follow(Path.GetFullPath(target, folder), ref links);
    }
}
