using System.Diagnostics;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Pppm.Browser.Tests.Bench))]
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace Pppm.Browser.Tests;

/// <summary>One <c>pppm explore</c> process and one tab of Chromium, for all the tests in turn.</summary>
public sealed class Bench : IAsyncLifetime
{
    private static readonly string[] Offline =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    private Process? _explorer;
    private IPlaywright? _playwright;
    private IBrowser? _browser;
    private IPage? _page;

    public string Address { get; private set; } = "";

    public IPage Page => _page ?? throw new InvalidOperationException("Chromium has not started.");

    /// <summary>Runs a line through a real shell, as a user who pastes it does, and returns its output.</summary>
    public static async Task<string> Paste(string commandLine)
    {
        using var shell = Start(commandLine);
        var output = await shell.StandardOutput.ReadToEndAsync();
        await shell.WaitForExitAsync();
        Assert.True(shell.ExitCode == 0, $"Exit {shell.ExitCode} from: {commandLine}");
        return output;
    }

    public async ValueTask InitializeAsync()
    {
        var chromium = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException(
                "These tests need chromium on the PATH. On Debian: apt-get install chromium."
            );
        _explorer = Start("pppm explore --port 0 --threads 1");
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = Offline });
        _page = await _browser.NewPageAsync();
        Address = await _explorer.StandardOutput.ReadLineAsync()
            ?? throw new InvalidOperationException("The explorer printed no address.");
        Assertions.SetDefaultExpectTimeout(30_000);
    }

    public async ValueTask DisposeAsync()
    {
        _explorer?.Kill(entireProcessTree: true);
        _explorer?.Dispose();
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }

    private static Process Start(string commandLine)
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var tool = Path.Combine(AppContext.BaseDirectory, "Pppm.Cli.dll");
        var start = new ProcessStartInfo("sh", ["-c", "pppm() { exec \"$HOST\" \"$TOOL\" \"$@\"; }; " + commandLine])
        {
            RedirectStandardOutput = true,
            Environment = { ["HOST"] = dotnet, ["TOOL"] = tool },
        };
        return Process.Start(start) ?? throw new InvalidOperationException("The shell did not start.");
    }
}
