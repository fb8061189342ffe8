using Pppm.Optics;

namespace Pppm.Rates;

/// <summary>One parameter of <see cref="Hardware"/>, for code that treats them all alike.</summary>
/// <param name="Setting">Which one.</param>
/// <param name="Get">Its value; null for no cap.</param>
/// <param name="With">The same hardware with another value.</param>
/// <param name="Worst">The worst value that a search for tolerances tries.</param>
internal sealed record Imperfection(
    Setting Setting,
    Func<Hardware, double?> Get,
    Func<Hardware, double?, Hardware> With,
    double Worst
)
{
    public static IReadOnlyList<Imperfection> All { get; } =
    [
        new(Setting.Efficiency, h => h.Efficiency, (h, x) => h with { Efficiency = x ?? 1 }, 0.01),
        new(Setting.StageLoss, h => h.StageLoss, (h, x) => h with { StageLoss = x ?? 0 }, 0.9),
        new(Setting.Noise, h => h.Noise, (h, x) => h with { Noise = x ?? 0 }, 1),
        new(Setting.Visibility, h => h.Visibility, (h, x) => h with { Visibility = x ?? 1 }, 0.01),
        new(Setting.PhaseNoise, h => h.PhaseNoise, (h, x) => h with { PhaseNoise = x ?? 0 }, 1.5),
        new(Setting.SplitterError, h => h.SplitterError, (h, x) => h with { SplitterError = x ?? 0 }, 0.25),
        new(Setting.DeadTime, h => h.DeadTime, (h, x) => h with { DeadTime = x ?? 0 }, 1),
        new(Setting.FeedbackDelay, h => h.FeedbackDelay, (h, x) => h with { FeedbackDelay = x ?? 0 }, 1),
        new(Setting.MaxDisplacement, h => h.MaxDisplacement, (h, x) => h with { MaxDisplacement = x }, 0.01),
    ];

    public string Name => Setting.Name();

    public double? Ideal => Get(Hardware.Ideal);

    /// <summary>The parameters in which the hardware is not ideal.</summary>
    public static Setting In(Hardware hardware) =>
        ReferenceEquals(hardware, Hardware.Ideal)
            ? Setting.None
            : All.Aggregate(Setting.None, (set, each) => each.Get(hardware) == each.Ideal ? set : set | each.Setting);

    /// <summary>The hardware with everything but <paramref name="kept"/> made ideal.</summary>
    public static Hardware Keep(Hardware hardware, Setting kept) =>
        All.Where(each => !kept.HasFlag(each.Setting)).Aggregate(hardware, (result, each) => each.With(result, null));
}
