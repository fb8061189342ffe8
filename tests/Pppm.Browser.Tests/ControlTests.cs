using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace Pppm.Browser.Tests;

public sealed class ControlTests(Bench bench) : PageTest(bench)
{
    [Fact]
    public async Task ABadValueShowsItsMessageBesideItsControlUntilItIsCorrected()
    {
        ExpectsRefusal = true;
        await Open("scheme=pppm");
        foreach (
            var (control, bad, message) in new[]
            {
                ("modes", "12", "power of two"),
                ("range", "0:1:9", "ends above 0"),
                ("energy", "<img src=x>", "'<img src=x>' is not allowed"),
            }
        )
        {
            await Type(control, bad);
            await Expect(At($"#{control}-control .message.error")).ToContainTextAsync(message);
            await Expect(At("[aria-invalid=true]")).ToHaveIdAsync(control);
            await Expect(At("main")).ToHaveAttributeAsync("data-status", "stale");

            await Type(control, "");
            await Expect(At(".message.error")).ToHaveCountAsync(0);
            await Expect(At("main")).ToHaveAttributeAsync("data-status", "current");
        }
    }

    [Fact]
    public async Task WhatIsLeftOutIsSaidToBe()
    {
        await Open("scheme=dolinar&p=0.5&<b>colour</b>=red&y=loudness");
        await Expect(At("#p-message")).ToHaveTextAsync("Left out: it does not apply to dolinar.");
        await Expect(At("#address-problem")).ToContainTextAsync(new Regex("'<b>colour</b>'.*'loudness'"));
        Assert.Equal("pppm rate --scheme dolinar --energy 0.05", await Command(1));
    }

    [Fact]
    public async Task EverySliderIsReachedByTabAndValidAtBothEnds()
    {
        await Open("scheme=holevo,multipulse&range=0.01:1:3");
        var sliders = await At("input[type=range]").CountAsync();
        var moved = 0;
        await At("#preset").FocusAsync();
        for (var tabs = 0; tabs < 4 * sliders && moved < sliders; tabs++)
        {
            await Page.Keyboard.PressAsync("Tab");
            var id = await Page.EvaluateAsync<string>("document.activeElement.id");
            if (id.EndsWith("-slider", StringComparison.Ordinal))
            {
                var start = await At($"#{id}").InputValueAsync();
                foreach (var key in new[] { "End", "Home" })
                {
                    await Page.Keyboard.PressAsync(key);
                    await Page.WaitForFunctionAsync(
                        "() => document.querySelector('main').dataset.status !== 'waiting'"
                    );
                    Assert.Equal("current", await At("main").GetAttributeAsync("data-status"));
                }

                await At($"#{id}").FillAsync(start);
                moved++;
            }
        }

        Assert.Equal((19, 19), (sliders, moved));
    }

    [Fact]
    public async Task EveryViewFitsANarrowScreen()
    {
        await Page.SetViewportSizeAsync(360, 700);
        await Open("codewords=1e4");
        foreach (
            var (view, picture) in new[]
            {
                ("One codeword", "#drawing svg"),
                ("Simulation", "#convergence canvas"),
                ("Rates", "#curves canvas"),
            }
        )
        {
            await Button(view).PressAsync("Enter");
            await Settled();
            Assert.InRange((await At(picture).BoundingBoxAsync())?.Width ?? 0, 280, 360);
            Assert.Equal(360, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }
    }
}
