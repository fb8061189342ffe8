namespace Pppm.Coding.Transfer;

/// <summary>Bytes of a file, counted from 0, with both ends included.</summary>
/// <param name="First">The first byte.</param>
/// <param name="Last">The last byte.</param>
public readonly record struct ByteRange(long First, long Last)
{
    /// <summary>The number of bytes.</summary>
    public long Count => Last - First + 1;
}

/// <summary>What became of a file that was sent over a coded link.</summary>
public sealed class Delivery
{
    internal Delivery(FramePlan plan, long frameErrors, IReadOnlyList<ByteRange> lost, bool isIntact)
    {
        Plan = plan;
        FrameErrors = frameErrors;
        Lost = lost;
        IsIntact = isIntact;
    }

    /// <summary>
    /// Whether every frame and the file's hash were right. If not, what was written must be discarded.
    /// </summary>
    public bool IsIntact { get; }

    /// <summary>The frames sent.</summary>
    public long Frames => Plan.Count;

    /// <summary>The frames that failed their check.</summary>
    public long FrameErrors { get; }

    /// <summary>The bytes that were in those frames. A frame that held only the file's hash has none.</summary>
    public IReadOnlyList<ByteRange> Lost { get; }

    /// <summary>All modes sent, checks and padding included.</summary>
    public long ModesUsed => Plan.ModesUsed;

    /// <summary>The file's bits that arrived, per mode sent.</summary>
    public double Goodput =>
        IsIntact || FrameErrors > 0 ? 8.0 * (Plan.Bytes - Lost.Sum(range => range.Count)) / ModesUsed : 0;

    internal FramePlan Plan { get; }
}
