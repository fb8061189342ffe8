namespace Pppm.Rates;

/// <summary>The things beside the energy that an operating point can set. Each scheme takes some of them.</summary>
[Flags]
internal enum Setting
{
    None = 0,
    Modes = 1 << 0,
    P = 1 << 1,
    Weights = 1 << 2,
    Pulses = 1 << 3,
    Steps = 1 << 4,
    Soft = 1 << 5,
    ConstantEnvelope = 1 << 6,
    Efficiency = 1 << 7,
    StageLoss = 1 << 8,
    Noise = 1 << 9,
    Visibility = 1 << 10,
    PhaseNoise = 1 << 11,
    SplitterError = 1 << 12,
    DeadTime = 1 << 13,
    FeedbackDelay = 1 << 14,
    MaxDisplacement = 1 << 15,

    ClickDetector = Efficiency | Noise | PhaseNoise,
    DolinarLoop = ClickDetector | Visibility | DeadTime | FeedbackDelay | MaxDisplacement,
    AllHardware = DolinarLoop | StageLoss | SplitterError,
}

/// <summary>The settings as their flags spell them.</summary>
internal static class SettingNames
{
    private static readonly string[] ByBit =
    [
        "modes",
        "p",
        "weights",
        "pulses",
        "steps",
        "soft",
        "constant-envelope",
        "efficiency",
        "stage-loss",
        "noise",
        "visibility",
        "phase-noise",
        "splitter-error",
        "dead-time",
        "feedback-delay",
        "max-displacement",
    ];

    public static IEnumerable<string> Names(this Setting settings) =>
        ByBit.Where((_, bit) => settings.HasFlag((Setting)(1 << bit)));

    public static string Name(this Setting single) => ByBit[int.Log2((int)single)];

    /// <summary>The setting of that name, or none.</summary>
    public static Setting Named(string name) =>
        Array.IndexOf(ByBit, name) is >= 0 and var bit ? (Setting)(1 << bit) : Setting.None;
}
