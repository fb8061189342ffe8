using Pppm.Cli.Output;
using Pppm.Numerics;
using Pppm.Rates;

namespace Pppm.Cli.Input;

/// <summary>A numeric setting that can take a list or a range, and that a plot can run against.</summary>
/// <param name="Flag">Its flag.</param>
/// <param name="Setting">What it sets.</param>
/// <param name="Label">Its name and unit on an axis.</param>
/// <param name="Get">Its value at a point.</param>
/// <param name="With">The point with another value.</param>
internal sealed record GridAxis(
    Flag Flag,
    Setting Setting,
    string Label,
    Func<OperatingPoint, double?> Get,
    Func<OperatingPoint, double, OperatingPoint> With
)
{
    public static GridAxis Energy { get; } =
        new(Flags.Energy, Setting.None, "energy E (photons per mode)", x => x.Energy, (x, v) => x with { Energy = v });

    /// <summary>All but the energy.</summary>
    public static IReadOnlyList<GridAxis> All { get; } =
    [
        new(
            Flags.Modes,
            Setting.Modes,
            "modes N",
            x => x.Modes,
            (x, v) => x with { Modes = Whole(Flags.Modes, v, "a power of two from 2 to 1048576") }
        ),
        new(Flags.P, Setting.P, "chance p of one pulse", x => x.P, (x, v) => x with { P = v }),
        new(
            Flags.Pulses,
            Setting.Pulses,
            "most pulses K",
            x => x.Pulses,
            (x, v) => x with { Pulses = Whole(Flags.Pulses, v, "a whole number from 1 to 64") }
        ),
        new(
            Flags.Steps,
            Setting.Steps,
            "time slices T",
            x => x.Steps,
            (x, v) => x with { Steps = Whole(Flags.Steps, v, "a whole number from 1 to 100000") }
        ),
        Of(Flags.Efficiency, "detector efficiency"),
        Of(Flags.StageLoss, "loss per stage (share of power)"),
        Of(Flags.Noise, "noise (counts per detector and slot)"),
        Of(Flags.Visibility, "visibility"),
        Of(Flags.PhaseNoise, "phase noise (rad)"),
        Of(Flags.SplitterError, "splitter error (reflectivity)"),
        Of(Flags.DeadTime, "dead time (slots)"),
        Of(Flags.FeedbackDelay, "feedback delay (slots)"),
        Of(Flags.MaxDisplacement, "displacement cap (photons per slot)"),
    ];

    public bool IsHardware => (Setting & Setting.AllHardware) != 0;

    /// <summary>A share of power lost, in decibels.</summary>
    public static double Decibels(double lost) => -10 * Stable.Log1P(-lost) / Math.Log(10);

    /// <summary>Its value at a point, as its flag would take it.</summary>
    public string? Text(OperatingPoint point, int digits) =>
        (Setting, Get(point)) switch
        {
            (Setting.StageLoss, 1) => "100%",
            (Setting.StageLoss, { } lost) => TextTable.Short(Decibels(lost), digits) + "dB",
            (Setting.PhaseNoise, { } angle) => TextTable.Short(angle, digits) + "rad",
            var (_, value) => TextTable.Short(value, digits),
        };

    /// <summary>The values in a flag's text. Times and count rates need the slot duration.</summary>
    public double[] Parse(string text, double? slotSeconds)
    {
        // A range in decibels is spaced in decibels.
        var inDecibels = Setting == Setting.StageLoss && !text.Contains('%', StringComparison.Ordinal);
        var values = ValueList.Parse(
            Flag,
            text,
            item => inDecibels ? Quantity.Parse(item, QuantityKind.LossDecibels, Flag.Name) : One(item, slotSeconds),
            this != Energy
        );
        return inDecibels ? [.. values.Select(decibels => Stable.Click(decibels * Math.Log(10) / 10))] : values;
    }

    private static GridAxis Of(Flag flag, string label)
    {
        var imperfection = Imperfection.All.First(each => each.Name == flag.Name);
        return new(
            flag,
            imperfection.Setting,
            label,
            x => imperfection.Get(x.Hardware),
            (x, v) => x with { Hardware = imperfection.With(x.Hardware, v) }
        );
    }

    // A log-spaced range lands on whole numbers only to within rounding.
    private static int Whole(Flag flag, double value, string allowed) =>
        Math.Abs(value) < int.MaxValue && Math.Abs(value - Math.Round(value)) <= 1e-12 * Math.Abs(value)
            ? (int)Math.Round(value)
            : throw Require.Refusal(flag.Name, value, allowed);

    private double One(string text, double? slotSeconds) =>
        Setting switch
        {
            Setting.Efficiency or Setting.Visibility or Setting.SplitterError or Setting.P => Quantity.Parse(
                text,
                QuantityKind.Fraction,
                Flag.Name
            ),
            Setting.StageLoss => Quantity.Parse(text, QuantityKind.Loss, Flag.Name),
            Setting.PhaseNoise => Quantity.Parse(text, QuantityKind.Angle, Flag.Name),
            Setting.Noise => PerSlot(
                text,
                QuantityKind.Frequency,
                slotSeconds,
                "counts per slot from 0 to 10, or a count rate such as 3.7kHz"
            ),
            Setting.DeadTime or Setting.FeedbackDelay when text.EndsWith('%') => Quantity.Parse(
                text,
                QuantityKind.Fraction,
                Flag.Name
            ),
            Setting.DeadTime or Setting.FeedbackDelay => PerSlot(
                text,
                QuantityKind.Time,
                slotSeconds,
                "a share of the slot such as 0.01, or a time such as 2ns"
            ),
            Setting.None => Arguments.ParseNumber(Flag, text, "0, or from 1e-30 to 1e9 photons per mode"),
            _ => Arguments.ParseNumber(Flag, text, "a number"),
        };

    private double PerSlot(string text, QuantityKind kind, double? slotSeconds, string allowed) =>
        !Quantity.TryParse(text, kind, out var value, out var hasUnit) ? throw Flag.Refusal(text, allowed)
        : !hasUnit ? value
        : slotSeconds is not { } slot
            ? throw new InputException(
                Flag.Name,
                $"'{text}' needs the slot duration: give --slot or --scenario, or a plain number per slot."
            )
        : kind == QuantityKind.Time ? value / slot
        : value * slot;
}
