using System.Text;
using Pppm.Formats.Files;

namespace Pppm.Cli.Tests.Formats;

public sealed class TextFileTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    [InlineData("latin1")]
    public void EveryWayOfSavingReadsAlike(string encodingName)
    {
        // An odd line length puts line ends and two-byte letters across block boundaries.
        string clean = string.Concat(Enumerable.Repeat("2 µs 5°a\n", 14_000));
        Encoding encoding = Encoding.GetEncoding(encodingName);
        foreach (string lineEnd in (string[])["\n", "\r\n", "\r"])
        {
            foreach (
                byte[] mark in (byte[][])
                    [
                        [],
                        encoding.GetPreamble(),
                    ]
            )
            {
                File.WriteAllBytes(_scratch["f"], [.. mark, .. encoding.GetBytes(clean.ReplaceLineEndings(lineEnd))]);
                Assert.Equal(clean, TextFile.ReadAllText(_scratch["f"], 1 << 20));
            }
        }
    }

    [Fact]
    public void LinesStreamAndALateLegacyByteStillReads()
    {
        string[] lines = [.. Enumerable.Range(0, 30_000).Select(i => $"{i}"), "", "2 µs"];
        File.WriteAllBytes(_scratch["f"], Encoding.Latin1.GetBytes(string.Join("\r\n", lines)));
        using TextReader reader = TextFile.Open(_scratch["f"]);
        Assert.All(lines, line => Assert.Equal(line, reader.ReadLine()));
        Assert.Null(reader.ReadLine());
    }

    [Theory]
    [InlineData("missing", "no such file")]
    [InlineData(".", "folder")]
    [InlineData("zip", "binary")]
    [InlineData("long", "limit of 100 bytes")]
    public void WhatIsNotASmallTextIsRefused(string name, string reason)
    {
        _scratch.Write("zip", "PK\u0003\u0004\u0014\0\0\0");
        _scratch.Write("long", new string('a', 101));
        Assert.Contains(reason, Assert.Throws<InputException>(() => TextFile.ReadAllText(_scratch[name], 100)).Message);
    }
}
