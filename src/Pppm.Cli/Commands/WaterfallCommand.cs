using Pppm.Cli.Options;
using Pppm.Cli.Reports;
using Pppm.Cli.Terminals;
using Pppm.Coding;
using Pppm.Coding.Measurement;
using Pppm.Formats;
using Pppm.Rates;

namespace Pppm.Cli.Commands;

internal static class WaterfallCommand
{
    private const int DefaultPoints = 9;
    private const int MaxPoints = 1000;
    private const int DefaultFrames = 20;

    private static readonly Flag At = new(
        "at",
        "ENERGIES",
        "The energies to test the code at, as a list or A:B:COUNT. By default 9, "
            + "from the capacity limit up to the code's own."
    );
    private static readonly Flag Frames = new("frames", "COUNT", "Frames to send at each energy. Default 20.");

    public static CommandSpec Spec { get; } =
        new(
            "waterfall",
            "Frame error rate and goodput of one code against energy, and its gap to capacity in dB.",
            [
                "pppm waterfall --energy 0.05 --modes 32 --plot waterfall.png",
                "pppm waterfall --energy 0.05 --modes 32 --at 0.05 --frames 3000 --seed 1",
            ],
            [.. LinkFlags.Code, LinkFlags.Link, At, Frames, Flags.Seed, Flags.Threads, .. Flags.Output, Flags.Plot],
            Run
        );

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var seed = arguments.Seed;
        var threads = arguments.Threads;
        var destination = new Destination(arguments, terminal, otherFiles: [arguments.Text(LinkFlags.Link)]);
        var frames = arguments.Whole(Frames, 1, FramePlan.MaxCodewords / CodedLink.MinFrameLength) ?? DefaultFrames;
        var given = arguments.Text(At) is { } text ? ValueList.Parse(At, text, ParseEnergy) : null;
        if (given?.Length > MaxPoints)
        {
            throw At.Refusal(arguments.Required(At), $"at most {MaxPoints} energies");
        }

        var link = CodeUnderTest(arguments, terminal);
        if ((double)frames * (given?.Length ?? DefaultPoints) * link.Options.FrameLength > FramePlan.MaxCodewords)
        {
            throw Frames.Refusal(
                $"{frames}",
                $"fewer frames or energies, for at most {FramePlan.MaxCodewords:N0} codewords in all"
            );
        }

        var capacity = new CapacityCurve(link, new(seed) { Threads = threads }, terminal.Cancellation);
        var limit = capacity.EnergyFor(link.CodeRate);
        var energies = (given ?? ValueList.Spaced(limit.Value, link.Metric.Link.Energy, DefaultPoints))
            .Order()
            .ToList();
        var waterfall = new Waterfall(link, seed, threads);
        energies.ForEach(waterfall.Check);
        var points = ProgressBar.Show(terminal, "sending frames", report =>
        {
            long done = 0;
            return energies.ConvertAll(energy => waterfall.Measure(energy, frames, () =>
                {
                    terminal.Cancellation.ThrowIfCancellationRequested();
                    report((double)++done / frames / energies.Count);
                }));
        });

        var result = new WaterfallReport(link, capacity, limit, points, seed);
        destination.Write(points, result.Fields, (writer, _) => result.WriteTable(writer));
        destination.Plot(result.Chart);
        return ExitCode.Success;
    }

    private static CodedLink CodeUnderTest(Arguments arguments, Terminal terminal)
    {
        if (arguments.Text(LinkFlags.Link) is not { } path)
        {
            return LinkFlags.Construct(arguments, terminal.Cancellation);
        }

        arguments.Forbid($"is set by {path}: leave out one of them", LinkFlags.Code);
        return LinkFile.Load(path).Link;
    }

    private static double ParseEnergy(string text)
    {
        const string Allowed = "energies from 1e-30 to 1e9 photons per mode";
        if (
            Arguments.ParseNumber(At, text, Allowed)
            is not (>= OperatingPoint.LeastEnergy and <= OperatingPoint.MostEnergy and var energy)
        )
        {
            throw At.Refusal(text, Allowed);
        }

        return energy;
    }
}
