using System.Collections.Concurrent;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Pppm.Browser.Tests;

/// <summary>
/// A test with a tab of its own. It fails if the console has an error, or the page asks any other server.
/// </summary>
public abstract class PageTest(Bench bench) : IAsyncLifetime
{
    private readonly ConcurrentQueue<string> _faults = new();
    private IPage? _page;

    protected IPage Page => _page ?? throw new InvalidOperationException("The tab is not open.");

    /// <summary>Set by a test that gives a bad value, since Chromium logs the server's refusal of it.</summary>
    protected bool ExpectsRefusal { get; set; }

    public async ValueTask InitializeAsync()
    {
        _page = await bench.Browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 900 },
            }
        );
        _page.PageError += (_, error) => _faults.Enqueue(error);
        _page.Console += (_, message) =>
            FaultIf(
                message.Type is "error" or "warning"
                    && !(ExpectsRefusal && message.Text.Contains("status of 400", StringComparison.Ordinal)),
                message.Text
            );
        _page.Request += (_, request) =>
            FaultIf(!request.Url.StartsWith(bench.Address, StringComparison.Ordinal), request.Url);
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Page.CloseAsync();
        Assert.Empty(_faults);
    }

    protected ILocator At(string selector) => Page.Locator(selector);

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected async Task Open(string query = "")
    {
        await Page.GotoAsync($"{bench.Address}?{query}");
        await Settled();
    }

    protected Task Settled() => Expect(At("main:is([data-status=current], [data-status=stale])")).ToBeVisibleAsync();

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

    private void FaultIf(bool isFault, string fault)
    {
        if (isFault)
        {
            _faults.Enqueue(fault);
        }
    }
}
