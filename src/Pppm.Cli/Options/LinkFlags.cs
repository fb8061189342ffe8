using Pppm.Cli.Plots;
using Pppm.Coding;
using Pppm.Formats.Units;
using Pppm.Rates;
using Pppm.Rates.Models;

namespace Pppm.Cli.Options;

/// <summary>The flags of the coded link's commands.</summary>
internal static class LinkFlags
{
    public static readonly Flag Scheme = Flags.Scheme with
    {
        Value = "NAME",
        Help = "ppm, hadamard, pppm or multipulse, the default.",
    };
    public static readonly Flag Margin = new(
        "margin",
        "DB",
        "Make the code for this much less light than stated, such as 0.5dB. Default 0."
    );
    public static readonly Flag Frame = new(
        "frame",
        "CODEWORDS",
        "Codewords in a full frame, a power of two from 64 to 262144, the default. Shorter frames carry less."
    );
    public static readonly Flag NoTimes = new(
        "no-times",
        null,
        "Make the code for a receiver that reports no click times."
    );
    public static readonly Flag Link = new(
        "link",
        "FILE",
        "The link description, which encode writes and the later steps read."
    );
    public static readonly Flag Format = Flags.Format with
    {
        Help = "The format of the report on standard output. A table by default.",
    };

    /// <summary>What a table of symbols was made for, and how it is read.</summary>
    public static IReadOnlyList<Flag> Stated { get; } =
    [
        Link,
        Scheme,
        Flags.Energy,
        Flags.Modes with
        {
            Help = "Modes per codeword. Needed without --link.",
        },
        Flags.Steps,
        Flags.ConstantEnvelope,
        Flags.Pnr,
        Flags.AppliedDisplacement,
        .. Flags.Hardware,
    ];

    /// <summary>All that decides which code is built.</summary>
    public static IReadOnlyList<Flag> Code { get; } =
    [
        Scheme,
        Flags.Energy,
        Flags.Modes,
        Flags.P,
        Flags.Weights,
        Flags.Pulses with
        {
            Help = "The most pulses in a codeword. The coded link takes only 2.",
        },
        Flags.Steps,
        Flags.ConstantEnvelope,
        Flags.Pnr,
        Flags.AppliedDisplacement,
        .. Flags.Hardware,
        Margin,
        Frame,
        NoTimes,
    ];

    /// <summary>The one scheme and point that the flags ask for.</summary>
    public static (Scheme Scheme, OperatingPoint Point) Point(Arguments arguments, string defaultScheme = "multipulse")
    {
        var grid = new Grid(arguments, [SchemeCatalogue.Named(defaultScheme)]).RequireSingle("");
        if (grid.Cases is not [var only])
        {
            throw Scheme.Refusal(arguments.Required(Scheme), "one scheme");
        }

        return (only.Scheme, only.At(grid.Energies[0]));
    }

    /// <summary>Builds the code that the flags ask for.</summary>
    public static CodedLink Construct(Arguments arguments, CancellationToken cancellation)
    {
        var (scheme, point) = Point(arguments);
        var options = new CodeOptions
        {
            Margin = Decibels(arguments, Margin),
            FrameLength = (int?)arguments.Whole(Frame, CodedLink.MinFrameLength, CodedLink.MaxFrameLength)
                ?? CodedLink.MaxFrameLength,
            UsesTimes = !arguments.Has(NoTimes),
        };
        return CodedLink.Construct(scheme, point, options, cancellation);
    }

    /// <summary>A loss of light; a bare number is in decibels.</summary>
    public static double Decibels(Arguments arguments, Flag flag)
    {
        if (arguments.Text(flag) is not { } text)
        {
            return 0;
        }

        if (!(Quantity.TryParse(text, QuantityKind.LossDecibels, out var decibels, out _) && decibels <= 20))
        {
            throw flag.Refusal(text, "a loss from 0 to 20 dB, such as 0.5dB or 10%");
        }

        return decibels;
    }
}
