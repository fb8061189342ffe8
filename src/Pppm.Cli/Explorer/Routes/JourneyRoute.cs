using System.Text.Json;
using Pppm.Cli.Commands;
using Pppm.Cli.Options;
using Pppm.Cli.Reports;
using Pppm.Formats.Rows;
using Pppm.Optics;
using Pppm.Receivers;
using Pppm.Simulation;

namespace Pppm.Cli.Explorer.Routes;

/// <summary>One codeword from transmitter to decision: the first of <c>pppm simulate --trace</c>.</summary>
internal static class JourneyRoute
{
    private static readonly Field<Happening>[] Fields =
    [
        new("event", row => row.Event),
        new("stage", row => row.Stage),
        new("port", row => row.Port),
        new("time", row => row.Time),
        new("sign", row => row.Sign == 0 ? null : row.Sign),
        new("real", row => row.Light?.Amplitude.Real),
        new("imaginary", row => row.Light?.Amplitude.Imaginary),
        new("photons", row => row.Light?.Photons),
        new("text", row => row.Text),
    ];

    public static Route Route { get; } =
        new("/api/journey", [.. Query.LinkFlags, Flags.Seed], [Reply.JsonFormat, Reply.CsvFormat], Answer);

    private static void Answer(Job job)
    {
        var query = job.Query.Seeded();
        var design = WorkLimits.DesignOf(query);
        var link = design.RequiredLink;
        var trace = CodewordTrace.Of(link, query.Arguments.Seed, 0);
        if (query.Format == Reply.CsvFormat)
        {
            job.Reply.Csv(Happenings(trace), Fields);
            return;
        }

        var outcome = trace.Outcome;
        job.Reply.Json(
            new
            {
                Command = query.With(Flags.Codewords, "1").CommandLine(SimulateCommand.Spec.Name) + " --trace",
                Rows = Reply.Rows(Happenings(trace), Fields),
                link.Modes,
                design.P,
                Splitters = Enumerable
                    .Range(0, Math.Max(trace.Stages.Count - 1, 0))
                    .Select(stage => Splitters(stage, link.Modes)),
                Sent = trace.Sent.ToString(),
                Decision = TraceText.Decision(trace.Detection),
                Outcome = outcome.Name,
                Correct = outcome is { WrongSigns: 0, Silent: false }
                    && outcome.Hits == outcome.Pulses
                    && outcome.Hits == outcome.Clicks,
                Note = trace.Stages.Count == 0
                    ? $"above {CodewordTrace.MaxStagedModes} modes the light is not shown stage by stage"
                    : design.Caveat,
            }
        );
    }

    private static IEnumerable<int[]> Splitters(int stage, int modes) =>
        Enumerable
            .Range(0, modes / 2)
            .Select(index => HadamardNetwork.Ports(stage, index))
            .Select(ports => new[] { ports.Lower, ports.Upper });

    private static List<Happening> Happenings(CodewordTrace trace) =>
        [
            .. trace.Sent.Pulses.ToArray().Select(pulse => new Happening("sent", pulse.Port, pulse.Sign)),
            .. trace.Stages.SelectMany(
                (light, stage) =>
                    light.Select((state, port) => new Happening("light", port) { Stage = stage, Light = state })
            ),
            .. trace.Detection.Steps.Select(step => new Happening(NameOf(step.Kind), step.Port, step.Sign)
            {
                Time = step.Time,
                Text = TraceText.Describe(step),
            }),
            .. trace.Detection.Clicks.ToArray().Select(click => new Happening("decided", click.Port, click.Sign)),
        ];

    private static string NameOf(StepKind kind) => JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.ToString());

    private sealed record Happening(string Event, int Port, int Sign = 0)
    {
        public int? Stage { get; init; }

        public CoherentState? Light { get; init; }

        public double? Time { get; init; }

        public string? Text { get; init; }
    }
}
