namespace Pppm.Optics;

// Each imperfection is declared here once. Its flag, scenario key, output field, explorer control and help follow.
public sealed partial class Imperfection
{
    /// <summary>Stands for <see cref="Hardware.Efficiency"/>.</summary>
    public static Imperfection Efficiency { get; } =
        new(
            "efficiency",
            HardwareUnit.Share,
            "Detector efficiency",
            "Detector efficiency, such as 0.9 or 90%.",
            hardware => hardware.Efficiency,
            (hardware, value) => hardware with { Efficiency = value }
        )
        {
            Most = 1,
            Worst = 0.01,
            Usual = new(0.1, 0.99, Step: 0.01),
        };

    /// <summary>Stands for <see cref="Hardware.StageLoss"/>.</summary>
    public static Imperfection StageLoss { get; } =
        new(
            "stage-loss",
            HardwareUnit.Loss,
            "Loss per stage",
            "Loss in each network stage, such as 0.1dB or 2%.",
            hardware => hardware.StageLoss,
            (hardware, value) => hardware with { StageLoss = value }
        )
        {
            Most = 1,
            Worst = 0.9,
            Usual = new(0.01, 1, Step: 0.01),
        };

    /// <summary>Stands for <see cref="Hardware.Noise"/>.</summary>
    public static Imperfection Noise { get; } =
        new(
            "noise",
            HardwareUnit.CountsPerSlot,
            "Noise",
            "Dark and background counts per detector and slot, or a rate such as 3.7kHz.",
            hardware => hardware.Noise,
            (hardware, value) => hardware with { Noise = value }
        )
        {
            Most = 10,
            Worst = 1,
            Usual = new(1e-7, 0.1),
            ScenarioKey = null,
        };

    /// <summary>Stands for <see cref="Hardware.Visibility"/>.</summary>
    public static Imperfection Visibility { get; } =
        new(
            "visibility",
            HardwareUnit.Share,
            "Visibility",
            "Visibility of the Dolinar displacement, such as 0.99.",
            hardware => hardware.Visibility,
            (hardware, value) => hardware with { Visibility = value }
        )
        {
            Most = 1,
            Worst = 0.01,
            Usual = new(0.8, 0.998, Step: 0.002),
        };

    /// <summary>Stands for <see cref="Hardware.PhaseNoise"/>.</summary>
    public static Imperfection PhaseNoise { get; } =
        new(
            "phase-noise",
            HardwareUnit.Radians,
            "Phase noise",
            "Standard deviation of each mode's phase, in radians or as 5deg.",
            hardware => hardware.PhaseNoise,
            (hardware, value) => hardware with { PhaseNoise = value }
        )
        {
            Most = Math.PI,
            Worst = 1.5,
            Usual = new(1, 45, Step: 1),
        };

    /// <summary>Stands for <see cref="Hardware.SplitterError"/>.</summary>
    public static Imperfection SplitterError { get; } =
        new(
            "splitter-error",
            HardwareUnit.Share,
            "Splitter error",
            "Standard deviation of each splitter's reflectivity. The seed draws the device.",
            hardware => hardware.SplitterError,
            (hardware, value) => hardware with { SplitterError = value }
        )
        {
            Most = 0.25,
            Worst = 0.25,
            Usual = new(0.005, 0.2, Step: 0.005),
        };

    /// <summary>Stands for <see cref="Hardware.DeadTime"/>.</summary>
    public static Imperfection DeadTime { get; } =
        new(
            "dead-time",
            HardwareUnit.Slots,
            "Dead time",
            "The Dolinar detector's dead time, as a share of the slot or as 2ns.",
            hardware => hardware.DeadTime,
            (hardware, value) => hardware with { DeadTime = value }
        )
        {
            Most = 1e6,
            Worst = 1,
            Usual = new(1e-4, 1),
        };

    /// <summary>Stands for <see cref="Hardware.FeedbackDelay"/>.</summary>
    public static Imperfection FeedbackDelay { get; } =
        new(
            "feedback-delay",
            HardwareUnit.Slots,
            "Feedback delay",
            "The Dolinar feedback's delay, as a share of the slot or as 2ns.",
            hardware => hardware.FeedbackDelay,
            (hardware, value) => hardware with { FeedbackDelay = value }
        )
        {
            Most = 1e6,
            Worst = 1,
            Usual = new(1e-4, 1),
        };

    /// <summary>Stands for <see cref="Hardware.MaxDisplacement"/>.</summary>
    public static Imperfection MaxDisplacement { get; } =
        new(
            "max-displacement",
            HardwareUnit.PhotonsPerSlot,
            "Displacement cap",
            "The cap on the displacement's power, in photons per slot.",
            hardware => hardware.MaxDisplacement,
            (hardware, value) => hardware with { MaxDisplacement = value }
        )
        {
            Most = 1e12,
            Worst = 0.01,
            Usual = new(0.1, 1000),
        };

    /// <summary>Every imperfection, in the order of the flags and the output fields.</summary>
    public static IReadOnlyList<Imperfection> All { get; } =
    [Efficiency, StageLoss, Noise, Visibility, PhaseNoise, SplitterError, DeadTime, FeedbackDelay, MaxDisplacement];

    /// <summary>Those that only a receiver with a network of beam splitters has.</summary>
    internal static IReadOnlyList<Imperfection> OfNetwork { get; } = [StageLoss, SplitterError];

    /// <summary>Those that only a receiver with a Dolinar loop has.</summary>
    internal static IReadOnlyList<Imperfection> OfLoop { get; } =
    [Visibility, DeadTime, FeedbackDelay, MaxDisplacement];
}
