using System.Diagnostics;
using Pppm.Cli.Output;

namespace Pppm.Cli.Tests.Output;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    public void AFailedWriteLeavesTheOldFileAndNothingElse(string old)
    {
        string path = scratch.Write("out", old);
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(path, stream =>
            {
                WriteNew(stream);
                throw new OperationCanceledException();
            }));
        Assert.Equal(old, File.ReadAllText(path));
        Assert.Equal(["out"], scratch.Names);
    }

    [Fact]
    public void ALinkStaysALinkAndItsFileKeepsItsPermissions()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Needs Unix permissions.");
            return;
        }

        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(scratch.Write("file", "old and longer"), Private);
        File.CreateSymbolicLink(scratch["link"], "file");
        AtomicFile.Write(scratch["link"], WriteNew);
        Assert.Equal("file", new FileInfo(scratch["link"]).LinkTarget);
        Assert.Equal("new", File.ReadAllText(scratch["file"]));
        Assert.Equal(Private, File.GetUnixFileMode(scratch["file"]));
    }

    [Fact]
    public async Task APipeIsWrittenThrough()
    {
        Unix("mkfifo", scratch["pipe"]);
        AtomicFile.CheckWritable(scratch["pipe"]);
        Task<string> reading = Task.Run(() => File.ReadAllText(scratch["pipe"]));
        AtomicFile.Write(scratch["pipe"], WriteNew);
        Assert.Equal("new", await reading);
        Assert.Equal(0, new FileInfo(scratch["pipe"]).Length);
    }

    [Theory]
    [InlineData("missing/out", "its folder does not exist")]
    [InlineData(".", "it names a folder, not a file")]
    public void AnUnwritableOutputFailsTheJob(string name, string reason)
    {
        string expected = $"Cannot write {scratch[name]}: {reason}.";
        Assert.Equal(
            expected,
            Assert.Throws<JobFailedException>(() => AtomicFile.CheckWritable(scratch[name])).Message
        );
        Assert.Equal(
            expected,
            Assert.Throws<JobFailedException>(() => AtomicFile.Write(scratch[name], WriteNew)).Message
        );
    }

    [Fact]
    public void CheckingLeavesNoTrace()
    {
        AtomicFile.CheckWritable(scratch["out"]);
        Assert.Empty(scratch.Names);
    }

    [Fact]
    public void AnInputIsRefusedAsOutputUnderAnyNameButACopyIsNot()
    {
        string input = scratch.Write("in", "data");
        Unix("ln", input, scratch["hard"]);
        Unix("cp", "-p", input, scratch["copy"]);
        File.CreateSymbolicLink(scratch["soft"], "in");
        Directory.CreateSymbolicLink(scratch["here"], ".");
        foreach (string name in (string[])["in", "./in", "soft", "hard", "here/in"])
        {
            Assert.Throws<InputException>(() => AtomicFile.RefuseOverwrite(scratch[name], scratch["other"], input));
        }

        AtomicFile.RefuseOverwrite(scratch["copy"], input);
    }

    private static void WriteNew(Stream stream)
    {
        using StreamWriter writer = new(stream);
        writer.Write("new");
    }

    private static void Unix(string command, params string[] arguments)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs Unix tools.");
        using Process process = Process.Start(command, arguments);
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
    }
}
