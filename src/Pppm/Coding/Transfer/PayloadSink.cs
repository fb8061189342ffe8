namespace Pppm.Coding.Transfer;

/// <summary>Joins decoded frames into a file of known length. It stops writing at the first frame that is lost.</summary>
internal sealed class PayloadSink(Stream file, FramePlan plan) : IDisposable
{
    private readonly long length = plan.Bytes;
    private readonly FileSeal seal = new();
    private readonly byte[] receivedSeal = new byte[FileSeal.Length];
    private readonly List<ByteRange> lost = [];
    private long frameErrors;

    /// <summary>To be read after the last frame.</summary>
    public Delivery Delivery =>
        new(plan, frameErrors, lost, frameErrors == 0 && seal.Value().AsSpan().SequenceEqual(receivedSeal));

    public void Write(Frame frame, ReadOnlySpan<byte> payload)
    {
        if (frameErrors == 0)
        {
            ReadOnlySpan<byte> own = payload[..frame.BytesBefore(length)];
            file.Write(own);
            seal.Append(own);
            Span<byte> part = receivedSeal.AsSpan(frame.PartOfSeal(length));
            payload.Slice(own.Length, part.Length).CopyTo(part);
        }
    }

    public void Lose(Frame frame)
    {
        frameErrors++;
        ByteRange range = new(frame.FirstByte, frame.FirstByte + frame.BytesBefore(length) - 1);
        if (range.Count > 0 && lost is [.., var previous] && previous.Last + 1 == range.First)
        {
            lost[^1] = previous with { Last = range.Last };
        }
        else if (range.Count > 0)
        {
            lost.Add(range);
        }
    }

    public void Dispose() => seal.Dispose();
}
