using Pppm.Cli.Options;
using Pppm.Cli.Plots;
using Pppm.Cli.Reports;
using Pppm.Cli.Terminals;
using Pppm.Coding;
using Pppm.Coding.Measurement;
using Pppm.Coding.Transfer;
using Pppm.Formats;
using Pppm.Formats.Rows;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Cli.Commands;

internal static class WaterfallCommand
{
    private const int DefaultPoints = 9;
    private const int MaxPoints = 1000;
    private const int DefaultFrames = 20;

    // Every mode of the standard decodes within 1.6 dB of the capacity.
    private const double StandardReach = 1.45;

    private static readonly Flag At = new(
        "at",
        "ENERGIES",
        "The energies to test the code at, as a list or A:B:COUNT. By default 9, "
            + "from the capacity limit up to the code's own, or for scppm 1.6 dB up."
    );
    private static readonly Flag Frames = new("frames", "COUNT", "Frames to send at each energy. Default 20.");

    public static CommandSpec Spec { get; } =
        new(
            "waterfall",
            "Frame error rate and goodput against energy, and the gap to capacity in dB. --code may list both codes.",
            [
                "pppm waterfall --energy 0.05 --modes 32 --plot waterfall.png",
                "pppm waterfall --energy 0.05 --modes 32 --at 0.05 --frames 3000 --seed 1",
                "pppm waterfall --code scppm --pnr --modes 64 --noise 0.2 --energy 0.033 --frames 100",
            ],
            [
                .. LinkFlags.Code,
                LinkFlags.Link,
                At,
                Frames,
                Flags.Seed,
                Flags.Threads,
                .. Flags.Output,
                Flags.Plot,
                .. PlotFlags.Look,
            ],
            Run
        );

    private static int Run(Arguments arguments, Terminal terminal)
    {
        var seed = arguments.Seed;
        var threads = arguments.Threads;
        var destination = new Destination(arguments, terminal, otherFiles: [arguments.Text(LinkFlags.Link)]);
        var frames = arguments.Whole(Frames, 1, TransferPlan.MaxCodewords / CodedLink.MinFrameLength) ?? DefaultFrames;
        var given = arguments.Text(At) is { } text ? ValueList.Parse(At, text, ParseEnergy) : null;
        if (given?.Length > MaxPoints)
        {
            throw At.Refusal(arguments.Required(At), $"at most {MaxPoints} energies");
        }

        var job = new RowJob(destination, terminal);
        var reports = CodesUnderTest(arguments, terminal)
            .TakeWhile(_ => job.IsComplete)
            .Select(link => Measure(link, given, frames, new(seed) { Threads = threads }, job, terminal))
            .Where(report => report.Points.Count > 0)
            .ToList();
        if (reports.Count == 0)
        {
            throw new OperationCanceledException();
        }

        var rows = reports.SelectMany(report => report.Points.Select(point => (Report: report, Point: point)));
        var fields = reports[0]
            .Fields.Select(
                (field, index) =>
                    new Field<(WaterfallReport Report, WaterfallPoint Point)>(field.Name, row =>
                        row.Report.Fields[index].Value(row.Point)
                    )
            );
        job.Write([.. rows], [.. fields], (writer, _) =>
        {
            foreach (var report in reports)
            {
                writer.Write(report == reports[0] ? "" : "\n");
                report.WriteTable(writer);
            }
        });
        job.Plot(() => WaterfallChart.Of(reports));
        return job.Status;
    }

    private static WaterfallReport Measure(
        CodedLink link,
        double[]? given,
        long frames,
        RunOptions options,
        RowJob job,
        Terminal terminal
    )
    {
        if ((double)frames * (given?.Length ?? DefaultPoints) * link.FrameCodewords > TransferPlan.MaxCodewords)
        {
            throw Frames.Refusal(
                $"{frames}",
                $"fewer frames or energies, for at most {TransferPlan.MaxCodewords:N0} codewords in all"
            );
        }

        var capacity = new CapacityCurve(link, options, terminal.Cancellation);
        var limit = capacity.EnergyFor(link.CodeRate);
        var highest = link.Options.Scppm is null ? link.Metric.Link.Energy : limit.Value * StandardReach;
        var energies = (given ?? ValueList.Spaced(limit.Value, highest, DefaultPoints)).Order().ToList();
        var waterfall = Waterfall.Of(link, options.Seed, options.Threads);
        energies.ForEach(waterfall.Check);
        var points = job.Collect<WaterfallPoint>("sending frames", (add, report) =>
        {
            long done = 0;
            foreach (var energy in energies)
            {
                // Now, since it cannot be simulated after an interruption.
                capacity.At(energy);
                add(waterfall.Measure(energy, frames, () =>
                    {
                        terminal.Cancellation.ThrowIfCancellationRequested();
                        report((double)++done / frames / energies.Count);
                    }));
            }
        });
        return new(link, capacity, limit, points, options.Seed) { IsComplete = job.IsComplete };
    }

    private static List<CodedLink> CodesUnderTest(Arguments arguments, Terminal terminal)
    {
        if (arguments.Text(LinkFlags.Link) is not { } path)
        {
            var codes = ScppmFlags.Codes(arguments);
            return codes.Count == 1
                ? [LinkFlags.Construct(arguments, terminal)]
                : codes.ConvertAll(code => LinkFlags.Construct(arguments, code == ScppmFlags.Standard, terminal));
        }

        arguments.Forbid($"is set by {path}: leave out one of them", LinkFlags.Code);
        return [LinkFile.Load(path).Link];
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
