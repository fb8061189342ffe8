using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace Pppm.Browser.Tests;

public sealed class ControlTests(Bench bench) : PageTest(bench)
{
    private const string StatusAtBothEnds = """
        async slider => {
          const results = document.querySelector('main');
          const move = position => {
            slider.value = position;
            slider.dispatchEvent(new Event('input'));
          };
          const start = slider.value;
          const seen = [];
          for (const end of [slider.max, slider.min]) {
            move(end);
            while (results.dataset.status === 'waiting') await new Promise(done => setTimeout(done, 2));
            seen.push(results.dataset.status);
          }
          move(start);
          return seen;
        }
        """;

    [Fact]
    public async Task ABadValueShowsItsMessageBesideItsControlUntilItIsCorrected()
    {
        ExpectsRefusal = true;
        await Open("scheme=pppm");
        await Expect(At("#noise")).ToBeHiddenAsync();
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
    public async Task ABadValueOpensItsGroup()
    {
        ExpectsRefusal = true;
        await Open("scheme=ook&efficiency=2");
        await Expect(At("#efficiency-control .message.error")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task WhatIsLeftOutIsSaidToBe()
    {
        await Open("scheme=dolinar&p=0.5&<b>colour</b>=red&y=loudness");
        await Expect(At("#p-message")).ToHaveTextAsync("Left out: it does not apply to BPSK, Dolinar.");
        await Expect(At("#address-problem")).ToContainTextAsync(new Regex("'<b>colour</b>'.*'loudness'"));
        Assert.Equal("pppm rate --scheme dolinar --energy 0.05", await Command(1));
    }

    [Fact]
    public async Task EverySliderIsReachedByTabAndValidAtBothEnds()
    {
        await Open("scheme=holevo,multipulse&modes=16&range=0.01:1:2&point-codewords=10");
        var sliders = await At("input[type=range]").CountAsync();
        var moved = 0;
        await At("#preset").FocusAsync();
        for (var tabs = 0; tabs < 4 * sliders && moved < sliders; tabs++)
        {
            await Page.Keyboard.PressAsync("Tab");
            var focus = await Page.EvaluateAsync<string>(
                "() => document.activeElement.matches('details:not([open]) > *') ? 'shut' : document.activeElement.id"
            );
            if (focus == "shut")
            {
                await Page.Keyboard.PressAsync("Enter");
            }
            else if (focus.EndsWith("-slider", StringComparison.Ordinal))
            {
                Assert.Equal(["current", "current"], await At($"#{focus}").EvaluateAsync<string[]>(StatusAtBothEnds));
                moved++;
            }
        }

        Assert.Equal((19, 19), (sliders, moved));
    }

    [Fact]
    public async Task OnAPhoneEachViewsPictureStaysInSightOfTheSlider()
    {
        await Page.SetViewportSizeAsync(360, 700);
        await Open("scheme=holevo,pppm&range=0.01:1:5&modes=4&codewords=1e4");
        await At("summary:has-text('Network')").ClickAsync();
        var slider = At("#stage-loss-slider");
        foreach (
            var (view, picture, share) in new[]
            {
                ("One codeword", "#drawing svg", 0.5f),
                ("Simulation", "#convergence canvas", 0.99f),
                ("Rates", "#curves canvas", 0.99f),
            }
        )
        {
            await Button(view).PressAsync("Enter");
            await Settled();
            await At("#commands").ScrollIntoViewIfNeededAsync();
            await slider.PressAsync("ArrowRight");
            await Settled();
            await Expect(slider).ToBeInViewportAsync(new() { Ratio = 0.99f });
            await Expect(At(picture)).ToBeInViewportAsync(new() { Ratio = share });
            Assert.InRange((await At(picture).BoundingBoxAsync())?.Width ?? 0, 280, 360);
            Assert.Equal(360, await At("main").EvaluateAsync<int>("main => main.scrollWidth"));
        }
    }
}
