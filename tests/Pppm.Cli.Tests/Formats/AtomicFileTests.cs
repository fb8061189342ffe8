using System.Diagnostics;
using Pppm.Formats.Files;

namespace Pppm.Cli.Tests.Formats;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    public void AFailedWriteLeavesTheOldFileAndNothingElse(string old)
    {
        string path = _scratch.Write("out", old);
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(path, stream =>
            {
                WriteNew(stream);
                throw new OperationCanceledException();
            }));
        Assert.Equal(old, File.ReadAllText(path));
        Assert.Equal(["out"], _scratch.Names);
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
        File.SetUnixFileMode(_scratch.Write("file", "old and longer"), Private);
        File.CreateSymbolicLink(_scratch["link"], "file");
        AtomicFile.Write(_scratch["link"], WriteNew);
        Assert.Equal("file", new FileInfo(_scratch["link"]).LinkTarget);
        Assert.Equal("new", File.ReadAllText(_scratch["file"]));
        Assert.Equal(Private, File.GetUnixFileMode(_scratch["file"]));
    }

    [Fact]
    public async Task APipeIsWrittenThrough()
    {
        Unix("mkfifo", _scratch["pipe"]);
        AtomicFile.CheckWritable(_scratch["pipe"]);
        Task<string> reading = Task.Run(() => File.ReadAllText(_scratch["pipe"]));
        AtomicFile.Write(_scratch["pipe"], WriteNew);
        Assert.Equal("new", await reading);
        Assert.Equal(0, new FileInfo(_scratch["pipe"]).Length);
    }

    [Theory]
    [InlineData("missing/out", "its folder does not exist")]
    [InlineData(".", "it names a folder, not a file")]
    public void AnUnwritableOutputFailsTheJob(string name, string reason)
    {
        string expected = $"Cannot write {_scratch[name]}: {reason}.";
        Assert.Equal(
            expected,
            Assert.Throws<JobFailedException>(() => AtomicFile.CheckWritable(_scratch[name])).Message
        );
        Assert.Equal(
            expected,
            Assert.Throws<JobFailedException>(() => AtomicFile.Write(_scratch[name], WriteNew)).Message
        );
    }

    [Fact]
    public void CheckingLeavesNoTrace()
    {
        AtomicFile.CheckWritable(_scratch["out"]);
        Assert.Empty(_scratch.Names);
    }

    [Fact]
    public void AnInputIsRefusedAsOutputUnderAnyNameButACopyIsNot()
    {
        string input = _scratch.Write("in", "data");
        Unix("ln", input, _scratch["hard"]);
        Unix("cp", "-p", input, _scratch["copy"]);
        File.CreateSymbolicLink(_scratch["soft"], "in");
        Directory.CreateSymbolicLink(_scratch["here"], ".");
        foreach (string name in (string[])["in", "./in", "soft", "hard", "here/in"])
        {
            Assert.Throws<InputException>(() => AtomicFile.RefuseOverwrite(_scratch[name], _scratch["other"], input));
        }

        AtomicFile.RefuseOverwrite(_scratch["copy"], input);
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
