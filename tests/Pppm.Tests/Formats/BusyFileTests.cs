using Pppm.Formats.Files;

namespace Pppm.Tests.Formats;

public sealed class BusyFileTests
{
    private const int SharingViolation = unchecked((int)0x80070020);

    [Fact]
    public void AFileThatIsBeingReadIsTriedAgain()
    {
        var failures = new Queue<Exception>([
            new UnauthorizedAccessException(),
            new IOException("in use", SharingViolation),
        ]);
        var waits = 0;
        BusyFile.Retry(() => FailWhileAny(failures), _ => waits++);
        Assert.Equal(2, waits);
    }

    [Fact]
    public void ItGivesUpAfterAFewSecondsAndAtOnceForOtherFailures()
    {
        var waited = TimeSpan.Zero;
        Assert.Throws<IOException>(() =>
            BusyFile.Retry(() => throw new IOException("disk full"), wait => waited += wait)
        );
        Assert.Equal(TimeSpan.Zero, waited);
        Assert.Throws<UnauthorizedAccessException>(() =>
            BusyFile.Retry(() => throw new UnauthorizedAccessException(), wait => waited += wait)
        );
        Assert.InRange(waited.TotalSeconds, 2, 10);
    }

    private static void FailWhileAny(Queue<Exception> failures)
    {
        if (failures.TryDequeue(out var failure))
        {
            throw failure;
        }
    }
}
