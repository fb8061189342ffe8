using System.Collections.Concurrent;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Pppm.Browser.Tests;

/// <summary>A test of the page. It fails if the console has an error, or the page asks any other server.</summary>
public abstract class PageTest(Bench bench) : IAsyncLifetime
{
    private readonly ConcurrentQueue<string> _faults = new();

    protected IPage Page => bench.Page;

    /// <summary>Set by a test that gives a bad value, since Chromium logs the server's refusal of it.</summary>
    protected bool ExpectsRefusal { get; set; }

    public async ValueTask InitializeAsync()
    {
        await Page.SetViewportSizeAsync(1280, 900);
        Page.PageError += OnError;
        Page.Console += OnMessage;
        Page.Request += OnRequest;
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);

        // The pointer would hover over the next test's chart.
        await Page.Mouse.MoveAsync(0, 0);
        Page.PageError -= OnError;
        Page.Console -= OnMessage;
        Page.Request -= OnRequest;
        Assert.Empty(_faults);
    }

    protected ILocator At(string selector) => Page.Locator(selector);

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected async Task Open(string query = "")
    {
        await Page.GotoAsync($"{bench.Address}?{query}");
        await Settled();
    }

    /// <summary>Waits for the first answer to the settings, or their refusal.</summary>
    protected Task Settled() => Until("main:is([data-status=current], [data-status=stale])");

    /// <summary>Waits until every rate is in.</summary>
    protected Task Complete() => Until("main[data-status=current][data-complete=true]");

    protected async Task Type(string control, string text)
    {
        await At($"#{control}").FillAsync(text);
        await At($"#{control}").PressAsync("Enter");
        await Settled();
    }

    protected async Task<string> Command(int index = 0) =>
        await At("#commands code").Nth(index).TextContentAsync() ?? "";

    protected async Task<string> Download(string title, string format)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() =>
            Button($"Download {title} as {format}").ClickAsync()
        );
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    // Looks at each frame, where a locator would wait ever longer between looks.
    private Task<IJSHandle> Until(string selector) =>
        Page.WaitForFunctionAsync("selector => document.querySelector(selector) !== null", selector);

    private void OnError(object? sender, string error) => _faults.Enqueue(error);

    private void OnMessage(object? sender, IConsoleMessage message) =>
        FaultIf(
            message.Type is "error" or "warning"
                && !(ExpectsRefusal && message.Text.Contains("status of 400", StringComparison.Ordinal)),
            message.Text
        );

    private void OnRequest(object? sender, IRequest request) =>
        FaultIf(!request.Url.StartsWith(bench.Address, StringComparison.Ordinal), request.Url);

    private void FaultIf(bool isFault, string fault)
    {
        if (isFault)
        {
            _faults.Enqueue(fault);
        }
    }
}
